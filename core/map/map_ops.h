#pragma once

#include "rows/row.h"
#include "simd/target.h"

namespace bokeh {

// in: the first component, the other two of RGB, alpha. out: brightness from 0 to 1.
struct MapLevel {
  bool invert;
};

struct MapOps {
  PixelOp<MapLevel> map_level;
};

const MapOps& map_ops(Target target);

}  // namespace bokeh
