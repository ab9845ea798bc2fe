#pragma once

namespace bokeh {

// How a component's numbers are stored: signal = (code - zero) / span.
struct SampleFormat {
  int bytes = 1;  // 1 and 2 are integers, 4 is float
  int step = 1;   // samples from a pixel to the next
  int shift = 0;
  float zero = 0;
  float span = 1;
  float largest_code = 0;

  int pixel_bytes() const { return bytes * step; }
};

}  // namespace bokeh
