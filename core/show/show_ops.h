#pragma once

#include "rows/row.h"
#include "simd/target.h"

namespace bokeh {

struct Scale {
  int channels;
  float gain;
  float offset;
};

// A pixel's radius is scale * (value - sharpest), less what `sharp_within` allows for.
struct Tint {
  int colours;
  bool has_alpha;
  float white;
  float sharpest;
  float sharp_within;
  float behind_scale;
  float front_scale;
};

struct ShowOps {
  // in: one channel, which is optional. out: its gain times that, plus the offset, from 0 to 1.
  PixelOp<Scale> scale;
  // in: the light, the depth and the matte; either map may be missing. out: the light, tinted.
  PixelOp<Tint> tint;
};

const ShowOps& show_ops(Target target);

}  // namespace bokeh
