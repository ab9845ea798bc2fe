// The vectorised inner loops of ImageOps. Unlike the row operations of a Graph, they take rows of
// any length, and touch nothing beyond them. `out` must not be one of the inputs.
#pragma once

#include <span>

#include "base/simd_target.h"

namespace bokeh {

using Lines = std::span<const float* const>;

struct ImageRowOps {
  static const ImageRowOps& of(Target target);

  // out[x] = the sum over k of weights[k] * lines[k][x]
  void (*weighted_sum)(Lines lines, const float* weights, float* out, int count);

  // out[x] = the maximum, or the minimum, over k of lines[k][x]
  void (*maximum)(Lines lines, float* out, int count);
  void (*minimum)(Lines lines, float* out, int count);

  // out[x] = the sum over k below `taps` of weights[k * count + x] * line[firsts[x] + k]
  void (*resample)(const float* line, const int* firsts, const float* weights, int taps, float* out,
                   int count);
};

}  // namespace bokeh
