#pragma once

#include <array>

namespace bokeh {

enum class Curve { linear, power, srgb, pq, hlg, log };

// A camera's curve. Its light is the scene's plus a constant, which a blur keeps, so that a signal
// of 0 is no light. Above the cut, signal = slope * log2(light + bias) + offset.
struct LogShape {
  float slope = 0;
  float bias = 0;
  float offset = 0;
  float cut_light = 0;
  float cut_signal = 0;
  bool has_square_toe = false;  // below the cut; else it is straight
};

// Y'CbCr to and from R'G'B', written so that a grey is exact both ways.
struct Matrix {
  std::array<std::array<float, 2>, 3> rgb_from_chroma{};       // R' = Y' + [0][0] Cb + [0][1] Cr
  std::array<std::array<float, 2>, 3> yuv_from_differences{};  // of R' - G' and B' - G'; Y' adds G'
};

// Between signal and the light that is blurred: linear, highlights expanded, times alpha.
//
// to_light:  in: the first component, the other two, alpha. out: colours, then alpha.
// to_signal: in: colours, then alpha. out: the same.
struct LightParams {
  int colours = 1;

  bool is_code_values = false;  // and not light, whatever it is called here

  bool is_yuv = false;
  Matrix matrix;

  Curve curve = Curve::linear;
  float gamma = 1;  // of Curve::power
  LogShape log = {};
  bool eight_bit = false;  // lets the curve be computed more roughly

  float white = 1;  // the light of a white wall; what is brighter is a lamp

  bool has_alpha = false;
  bool premultiplied = false;  // the signal is
  float faintest_alpha = 0;    // below this a pixel has no colour
  float brightest_unpremultiplied = 1;

  // The largest channel m becomes m + gain * max(0, m - knee)^2.
  float knee = 0;
  float gain = 0;

  // With boost=lamps there is no such gain. Light from the knee to `clipped` is raised by
  // Input::lamps instead, and the blurred light stops at a ceiling, as a sensor would.
  float lamp_gain = 0;
  bool has_spots = false;
  float clipped = 1;
  float ceiling = 0;  // 0 is none

  // The curve alone.
  LightParams of_opaque_grey() const {
    return {.matrix = {}, .curve = curve, .gamma = gamma, .log = log, .eight_bit = eight_bit};
  }
};

}  // namespace bokeh
