#pragma once

#include "kernels/taps.h"
#include "rows/row.h"
#include "simd/target.h"

namespace bokeh {

// The scratch of a convolution: a row for each column of the kernel. It has a stretch of the
// output's columns, and the kernel's reach on each side.
struct PartialSums {
  Row rows;
  int stretch = 0;  // a multiple of 4 kBlock
};

struct ConvolutionOps {
  // `in` has 2 reach_y + 1 rows, each at the column of `out`.
  void (*convolve)(const Taps& taps, const float* const* in, PartialSums sums, float* out,
                   int count);
};

const ConvolutionOps& convolution_ops(Target target);

}  // namespace bokeh
