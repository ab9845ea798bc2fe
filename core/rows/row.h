// The terms in which stages pass rows to each other.
#pragma once

#include <array>
#include <cstddef>

namespace bokeh {

// Rows are computed in whole blocks of this many floats, the widest vector of any target.
inline constexpr int kBlock = 16;

// Floats that may be read, and past a row's end written, beyond the columns asked for. That is
// what lets row operations do without a scalar tail.
inline constexpr int kSlack = 96;

constexpr int round_up_to_block(int count) { return (count + kBlock - 1) & -kBlock; }

// Columns or rows. They may lie outside the frame, where the edge mode defines the picture.
struct Span {
  int begin = 0;
  int end = 0;

  int size() const { return end - begin; }
  bool empty() const { return end <= begin; }
  Span grown(int by) const { return {begin - by, end + by}; }
  Span in_blocks() const { return {begin & -kBlock, round_up_to_block(end)}; }
};

struct Rect {
  Span columns;
  Span rows;
};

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

}  // namespace bokeh
