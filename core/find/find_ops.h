#pragma once

#include "rows/row.h"
#include "simd/target.h"

namespace bokeh {

struct FindOps {
  // in: a slope and an offset; the brightness. out: slope * brightness + offset, stretched so that
  // the parameter and 1 less that become 0 and 1.
  PixelOp<float> follow_picture;
};

const FindOps& find_ops(Target target);

}  // namespace bokeh
