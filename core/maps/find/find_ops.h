// The SIMD row operation that applies MatteEnlarger's guided filter at the frame's full size.
#pragma once

#include "base/simd_target.h"
#include "rows/row.h"

namespace bokeh {

// The channels that hold the guided filter's linear coefficients (its "lines"):
//   alpha = slope * brightness + offset
enum LineChannel { kSlope, kOffset, kLineChannels };

template <class T>
struct FollowPictureInputs {
  T lines;       // the LineChannel channels, upsampled to the frame's size
  T brightness;  // one channel: the frame's luma or green signal
  T added = {};  // optional: a matte whose alpha is the least that the result has
};

struct FindOps {
  static const FindOps& of(Target target);

  // Gives one channel of alpha, from 0 to 1. The parameter, `toe`, is below 0.5 and raises the
  // matte's contrast:
  //   raw = slope * clamp(brightness, 0, 1) + offset
  //   alpha = clamp((raw - toe) / (1 - 2 * toe), 0, 1)
  RowOp<float, FollowPictureInputs<Row>> follow_picture;
};

}  // namespace bokeh
