#pragma once

namespace bokeh {

// How a component's numbers are stored: signal = (code - zero) / span.
struct SampleFormat {
  int bytes = 1;
  int step = 1;  // samples from a pixel to the next
  int shift = 0;
  float zero = 0;
  float span = 1;
  float largest_code = 0;       // 0 for floats and half floats
  bool swapped = false;         // the byte order of those
  bool keeps_infinity = false;  // as the largest float that is read, where it would be 0

  bool is_float() const { return largest_code == 0; }
  int pixel_bytes() const { return bytes * step; }
};

}  // namespace bokeh
