// The row operation that adds synthetic grain and dither.
#pragma once

#include <array>
#include <cstdint>

#include "base/simd_target.h"
#include "rows/row.h"

namespace bokeh {

// The noise to add to one plane, as Noise::measure() sets it.
struct PlaneNoise {
  static constexpr int kSteps = 64;

  uint32_t seed = 0;
  uint32_t first_seed = 0;  // that of the picture's first plane
  float dither = 0;         // the dither's peak-to-peak size in signal units: one code, or 0

  bool has_grain = false;
  float shared = 0;  // the grain's correlation with the first plane's

  // A lookup table of the grain's standard deviation, in signal units, by tone from 0 to 1. The
  // tone is signal * tone_scale + tone_offset, which is the code over the largest code. With
  // `is_linear`, it is the square root of that.
  std::array<float, kSteps> sigmas = {};
  bool is_linear = false;
  float tone_scale = 1;
  float tone_offset = 0;
};

struct AddNoise {
  int channels;
  const PlaneNoise* planes;  // one for each channel
};

template <class T>
struct AddNoiseInputs {
  T signal;
  T own_grain;  // the fraction of its original grain's amplitude that a pixel has; optional
};

struct NoiseOps {
  static const NoiseOps& of(Target target);

  // Gives the signal with nearly Gaussian grain and uniform dither added. The inputs are Windows
  // only because the noise depends on each pixel's position.
  RowOp<AddNoise, AddNoiseInputs<Window>> add_noise;
};

}  // namespace bokeh
