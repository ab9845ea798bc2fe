// The parameters of the conversion between a picture's signal and linear light.
#pragma once

#include <array>

namespace bokeh {

// The families of transfer function, which transfer-inl.h implements.
enum class Curve { linear, power, srgb, pq, hlg, log };

// A camera's log curve. "Light" here is scene light plus a constant, chosen so that a signal of 0
// gives 0. A blur preserves that constant. Above the cut point (cut_light, cut_signal),
//   signal = slope * log2(light + bias) + offset.
struct LogShape {
  float slope = 0;
  float bias = 0;
  float offset = 0;
  float cut_light = 0;
  float cut_signal = 0;
  bool has_square_toe = false;  // the curve below the cut is a parabola, not a straight line
};

// Converts Y'CbCr to and from R'G'B', in a form that is exact for greys in both directions.
struct Matrix {
  // Component c of R'G'B' is Y' + [c][0] * Cb + [c][1] * Cr.
  std::array<std::array<float, 2>, 3> rgb_from_chroma{};
  // Component c of Y'CbCr is [c][0] * (R' - G') + [c][1] * (B' - G'), plus G' for Y'.
  std::array<std::array<float, 2>, 3> yuv_from_differences{};
};

// How to convert between a picture's signal and the light that is blurred. That light is linear,
// has its highlights expanded, and is multiplied by alpha.
struct LightParams {
  int colours = 1;  // 1 or 3

  // Set for transfer=none, where the "light" is really a plane's code values, not linearised.
  bool is_code_values = false;

  bool is_yuv = false;
  Matrix matrix;

  Curve curve = Curve::linear;
  float gamma = 1;  // of Curve::power
  LogShape log = {};
  bool eight_bit = false;  // allows a faster, less accurate curve

  float white = 1;  // the light of diffuse white; anything brighter is a light source

  bool has_alpha = false;
  bool premultiplied = false;           // whether the signal is; the light always is
  float faintest_alpha = 0;             // at or below this alpha, unpremultiplying gives black
  float brightest_unpremultiplied = 1;  // caps a non-linear signal after division by alpha

  // Highlight expansion, for boost=bright. A pixel whose largest channel m is above the knee is
  // scaled so that m becomes m + gain * (m - knee)^2. The inverse is applied after the blur.
  float knee = 0;
  float gain = 0;

  // With boost=lamps or boost=spots, `gain` is 0. Instead, the pixels that Input::lamps selects are
  // multiplied by up to 1 + lamp_gain. For a lamp, the boost fades in from `knee` to `clipped`. It
  // has no inverse: the blurred light is clipped at `ceiling`, as a sensor would clip it.
  float lamp_gain = 0;
  bool has_spots = false;  // boost=spots
  float clipped = 1;       // the light of a signal of 1
  float ceiling = 0;       // 0 means no limit

  // Parameters that apply only the transfer curve, to one channel without alpha or highlights.
  LightParams of_opaque_grey() const {
    return {.matrix = {}, .curve = curve, .gamma = gamma, .log = log, .eight_bit = eight_bit};
  }
};

}  // namespace bokeh
