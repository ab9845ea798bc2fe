#pragma once

#include <array>
#include <cstdint>

#include "rows/row.h"
#include "simd/target.h"

namespace bokeh {

struct PlaneNoise {
  static constexpr int kSteps = 64;

  uint32_t seed = 0;
  uint32_t first_seed = 0;  // that of the picture's first plane
  float dither = 0;         // one code, in signal

  bool has_grain = false;
  float shared = 0;  // the grain's correlation with the first plane's

  // The grain's standard deviation at each tone from 0 to 1. A signal's tone is its code's share of
  // all codes, or the square root of linear light.
  std::array<float, kSteps> sigmas = {};
  bool is_linear = false;
  float tone_scale = 1;
  float tone_offset = 0;
};

struct AddNoise {
  int channels;
  const PlaneNoise* planes;
};

struct NoiseOps {
  // in: a signal, and optionally the share of its own grain that each pixel has kept.
  WindowOp<AddNoise> add_noise;
};

const NoiseOps& noise_ops(Target target);

}  // namespace bokeh
