// Row operations for the `show` option, which outputs a map or the focus instead of the blur.
#pragma once

#include "base/simd_target.h"
#include "rows/row.h"

namespace bokeh {

// The parameters of ShowOps::scale. `channels` is the number of output channels.
struct Scale {
  int channels;
  float gain;
  float offset;
};

// The parameters of ShowOps::tint. As in Focus, the blur radius for a depth map's value is
//   scale * max(0, |value - sharpest| - sharp_within)
// where scale is `front_scale` for values above `sharpest`, and `behind_scale` for those below.
struct Tint {
  int colours;  // 1 or 3
  bool has_alpha;
  float white;  // the linear light of white
  float sharpest;
  float sharp_within;
  float behind_scale;
  float front_scale;
};

template <class T>
struct TintInputs {
  T light;  // linear: the colours, and then any alpha
  T depth;  // the depth map's value; if missing, everything counts as behind the focus
  T matte;  // the subject's alpha; optional. The subject counts as in focus.
};

struct ShowOps {
  static const ShowOps& of(Target target);

  // Takes one channel, or none, which counts as 0. Gives gain * value + offset, clamped to 0 to 1,
  // in every channel.
  RowOp<Scale> scale;
  // Gives the light turned grey and then tinted: red in front of the focus, green in focus and blue
  // behind it. Green fades to red or blue as the blur radius goes from 0.5 to 1.5 pixels. A grey
  // picture gets three brightnesses instead. The output has the same channels as `light`.
  RowOp<Tint, TintInputs<Row>> tint;
};

}  // namespace bokeh
