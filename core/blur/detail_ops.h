#pragma once

#include "rows/row.h"
#include "simd/target.h"

namespace bokeh {

// luminance:  in: R, G, B and perhaps a weight that they carry. out: luminance, the weight.
// add_detail: in: detail_colour, the former blurred on a coarse grid, the latter on a finer one.
struct Detail {
  bool has_weight = false;
  float share = 0;  // of the finer
};

struct DetailOps {
  PixelOp<Detail> luminance;
  // in: R, G, B. out: how far red and blue exceed each unit of luminance in detail.
  WindowOp<NoParams> detail_colour;
  PixelOp<Detail> add_detail;
};

const DetailOps& detail_ops(Target target);

}  // namespace bokeh
