// Row operations behind mattes. C stands for the channels of light.
#pragma once

#include "convolution/convolve.h"

namespace bokeh {

struct ComposeMatte {
  int channels;
  float white;
  bool unmixes;  // takes a partly covered pixel to hold some of the background already
};

// The marks of a matte's cells.
enum MatteMark { kOpen, kCovered, kOutline, kMatteMarks };

struct MatteOps {
  WindowOp<NoParams> mark_cells;  // for a CellMarker
  // in: the dilated matte, the matte. out: how much a pixel counts in the background.
  PixelOp<NoParams> background_weight;
  PixelOp<NoParams> code_value_weight;  // the same for transfer=none
  // in: that weight blurred, the matte. out: the matte, raised where there is no background to
  // show. Under solid cover the weight may hold anything.
  PixelOp<NoParams> subject_cover;
  // in: C times the weight and then the weight, blurred; light and matte, two pixels around.
  // out: C, the source's share.
  WindowOp<ComposeMatte> compose_matte;
  // in: the blurred background's grey; the source's and the cover, two pixels around. out: the
  // result's grey, and the share of the source's signal that comes nearest to it.
  WindowOp<ComposeMatte> compose_grey;

  // in: the matte. out: 1 where it is white, else 0.
  PixelOp<NoParams> find_white;

  // Whether any pixel of a matte is neither black nor white.
  bool (*has_grey)(const float* matte, int count);
  // in: one channel, another for the pixels that are grey, the matte.
  PixelOp<NoParams> choose_by_grey;
};

const MatteOps& matte_ops(Target target);

}  // namespace bokeh
