// Row operations that downsample a scene's sheets (see scene_ops.h) to coarse grids, and pack them
// for storage.
#pragma once

#include "passes/depth/scene_ops.h"

namespace bokeh {

// The number of 32-bit words in a packed sample. The last word holds the coverage and the layer. It
// is 0 where there is no coverage, and the other words may then hold anything.
constexpr int packed_channels(int light_channels) {
  return light_channels + (light_channels < 3 ? 1 : 0);
}

// Selects the part of a scene that goes to a coarse grid: layer `first`, and all layers farther
// from the focus on the same side.
struct CoarsePart {
  int channels;  // of light
  int sheets;    // in the input: 1 or 2
  int first;     // positive in front of the focus, and negative behind it
};

// The parameters of SheetOps::halve_surroundings.
struct Surroundings {
  int channels;  // of light
  float white;   // the linear light of white
};

// The four input rows from which one row of the next coarser grid is filtered.
struct Halving {
  std::array<Row, 4> rows;
  Tent down;    // the weight of each row
  bool across;  // whether the width is halved
};

// An operation that gives `count` samples of one downsampled row. halve() in halve.h applies it.
template <class Params>
using HalvingOp = void (*)(const Params& params, const Halving& in, Row out, int count);

struct SheetOps {
  static const SheetOps& of(Target target);

  // Takes one or two sheets, and gives the selected part of them downsampled, as one sheet. So that
  // it can be filtered, its layer channel holds coverage * (the distance in layers beyond `first`).
  HalvingOp<CoarsePart> halve_coarse_part;
  // Takes the output of halve_coarse_part. Gives packed_channels() words to store, which are bit
  // patterns and must not be resampled.
  RowOp<CoarsePart> pack;
  // Takes those words, and gives an ordinary sheet, with plain layer numbers.
  RowOp<CoarsePart> unpack;
  // Takes the front and back sheets, and selects the back surface along the outlines of
  // foregrounds. Gives, downsampled, its light times a weight, and then the weight, which is 0
  // elsewhere.
  HalvingOp<Surroundings> halve_surroundings;
};

}  // namespace bokeh
