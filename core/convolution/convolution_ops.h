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

// The 2 reach_y + 1 rows of input under one of output, each at its first channel's first column.
struct InputWindow {
  const float* const* rows = nullptr;
  int channels = 0;
  ptrdiff_t pitch = 0;
};

struct ConvolutionOps {
  // Not for ZonedTaps. `count` need not be whole blocks.
  void (*convolve)(const Taps& taps, const InputWindow& in, PartialSums sums, Row out, int count);

  // Mixes `in` into `out`, by a share that rises from 0 at place 0 to 1 at place `length`. The
  // first column is at `place`.
  void (*fade_in)(const float* in, int place, int length, float* out, int count);

  // Light that was blurred with one weight, as if it had been with another.
  void (*reweigh)(const float* own, const float* wanted, float* light, int count);
};

const ConvolutionOps& convolution_ops(Target target);

}  // namespace bokeh
