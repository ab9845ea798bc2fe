// The terms in which stages pass rows to each other.
#pragma once

#include <array>
#include <cstddef>

#include "base/geometry.h"

namespace bokeh {

// Floats that may be read, and past a row's end written, beyond the columns asked for. That is
// what lets row operations do without a scalar tail.
inline constexpr int kSlack = 96;

// One row of several channels, from some column on.
struct Row {
  float* first = nullptr;
  ptrdiff_t pitch = 0;  // from a channel to the next

  float* operator[](int channel) const { return first + channel * pitch; }
  Row from_channel(int channel) const { return {(*this)[channel], pitch}; }
  Row shifted(ptrdiff_t columns) const { return {first + columns, pitch}; }
};

using InputRows = std::array<Row, 3>;

// A row operation in which each output pixel depends only on the same pixel of its inputs.
template <class Params>
using PixelOp = void (*)(const Params& params, const InputRows& in, Row out, int count);

// The rows of an input around the one being made.
struct Window {
  static constexpr int kMaxReach = 4;
  std::array<Row, 2 * kMaxReach + 1> rows;

  Row operator[](int rows_down) const { return rows[kMaxReach + rows_down]; }
};

struct Windows {
  std::array<Window, 4> inputs;
  int x = 0;  // where in the picture the row starts
  int y = 0;

  const Window& operator[](size_t input) const { return inputs[input]; }
};

// A row operation that looks at a pixel's neighbours, or needs to know where it is.
template <class Params>
using WindowOp = void (*)(const Params& params, const Windows& in, Row out, int count);

// For operations that take no parameters, or only the number of channels of light.
struct NoParams {
  bool operator==(const NoParams&) const = default;
};
struct Channels {
  int count;
};

}  // namespace bokeh
