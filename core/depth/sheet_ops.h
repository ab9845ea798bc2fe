// Row operations that take a scene's layers to coarse grids, and keep them there.
#pragma once

#include "depth/scene_ops.h"

namespace bokeh {

// The last is 0 where there is no cover, and then the others may hold anything.
constexpr int packed_channels(int light_channels) {
  return light_channels + (light_channels < 3 ? 1 : 0);
}

// The layers from `first` away from focus, on a coarse grid. There a sheet's layer is counted
// from the first, and times its cover too, so that it can be resampled.
struct Beyond {
  int channels;
  int sheets;
  int first;
};

struct Surroundings {
  int channels;
  float white;
};

// The four rows of a scene under one row of the next grid.
struct Halving {
  std::array<Row, 4> rows;
  Tent down;
  bool across;  // whether the width is halved
};

template <class Params>
using HalvingOp = void (*)(const Params& params, const Halving& in, Row out, int count);

struct SheetOps {
  // out: the part of the scene that lies beyond, as one sheet.
  HalvingOp<Beyond> halve_beyond;
  // in: that. out: words to store, which must not be resampled.
  PixelOp<Beyond> pack;
  // in: those. out: an ordinary sheet again.
  PixelOp<Beyond> unpack;
  // out: the light just past a foreground's outline times a weight, and the weight.
  HalvingOp<Surroundings> halve_surroundings;
};

const SheetOps& sheet_ops(Target target);

}  // namespace bokeh
