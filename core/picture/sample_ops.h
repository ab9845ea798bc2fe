// Row operations that convert between stored samples and float signals, and mix in the source.
#pragma once

#include <cstddef>

#include "base/simd_target.h"
#include "rows/row.h"

namespace bokeh {

// How a component's numbers are stored: signal = (code - zero) / span.
struct SampleFormat {
  int bytes = 1;  // of one sample: 1, 2 or 4
  int step = 1;   // samples from a pixel to the next
  int shift = 0;  // unused low bits of a 16-bit word, such as 6 in P010
  float zero = 0;
  float span = 1;
  float largest_code = 0;       // 0 for floats and half floats
  bool swapped = false;         // floats or half floats are not in the CPU's byte order
  bool keeps_infinity = false;  // read infinity as +-1e30, not as 0

  bool is_float() const { return largest_code == 0; }
  int pixel_bytes() const { return bytes * step; }
};

struct Blend {
  int channels;
  float least_share;  // the least weight of the input `to`
};

template <class T>
struct BlendInputs {
  T from;
  T to;
  T share = {};  // the weight of `to`, from 0 to 1; optional
};

// The table of these operations for one SIMD target.
struct SampleOps {
  static const SampleOps& of(Target target);

  // These convert one component from stored samples to signals, and back. `count` may be any
  // number: exactly that many samples, `step` apart, are converted, and the caller's buffer is not
  // touched past the last one. Reading turns NaN into 0. Writing rounds and clamps integer codes,
  // and may rewrite the interleaved components in between with the values that they had.
  void (*read_samples)(const SampleFormat& format, const std::byte* in, float* out, int count);
  void (*write_samples)(const SampleFormat& format, const float* in, std::byte* out, int count);
  // Gives from + s * (to - from), where s is the greater of `share` and `least_share`.
  // Where an input's weight is 0, that input may hold anything, even NaN.
  RowOp<Blend, BlendInputs<Row>> blend;
};

}  // namespace bokeh
