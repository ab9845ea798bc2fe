// The types with which stages pass rows of floats to each other.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <new>

#include "base/geometry.h"

namespace bokeh {

// The padding around each row, in floats. A row operation may read this far beyond the columns that
// it was asked for, and write this far past a row's end, so it needs no scalar tail loop.
inline constexpr int kSlack = 96;

// A view of one row of planar channels, from some column on. row[c][x] is sample x of channel c.
struct Row {
  float* first = nullptr;
  ptrdiff_t pitch = 0;  // floats from one channel to the next

  float* operator[](int channel) const { return first + channel * pitch; }
  explicit operator bool() const { return first != nullptr; }
  Row from_channel(int channel) const { return {(*this)[channel], pitch}; }
  Row shifted(ptrdiff_t columns) const { return {first + columns, pitch}; }
};

// The rows of an input around the row that is being made.
struct Window {
  static constexpr int kMaxReach = 4;
  std::array<Row, 2 * kMaxReach + 1> rows;
  int x = 0;  // where in the picture the middle row starts
  int y = 0;

  // Row 0 is the middle row, and negative rows are above it.
  Row operator[](int rows_down) const { return rows[kMaxReach + rows_down]; }
  explicit operator bool() const { return rows[kMaxReach].first != nullptr; }
};

// A row operation: it makes `count` pixels of `out` from its inputs.
//
// `Inputs` is a Row if each output pixel depends only on the same pixel of one input, and a Window
// if it depends on that pixel's neighbours too. Several inputs are a struct of Rows or of Windows,
// declared as a template so that Graph::apply() can name the same members. An optional input that
// was left out is false.
template <class Params, class Inputs = Row>
using RowOp = void (*)(const Params& params, const Inputs& in, Row out, int count);

// For operations that take no parameters, or only the number of channels of light.
struct NoParams {
  bool operator==(const NoParams&) const = default;
};
struct Channels {
  int count;
};

// Owns aligned rows of floats, with kSlack floats of padding around each. Its memory only grows.
class RowBuffer {
 public:
  // Sizes the buffer for `rows` rows of these columns. The content is undefined afterwards.
  void reshape(Span columns, int rows, int channels);

  // Row `index`, which counts from 0, from picture column x on.
  Row row(int index, int x) const {
    return {memory_.get() + kSlack + pitch_ * channels_ * index + (x - origin_), pitch_};
  }

  // For the tests: fills every channel of a row, from its first block on, with NaN and other junk.
  void poison(Row row) const;

 private:
  static constexpr std::align_val_t kAlignment{kBlock * sizeof(float)};
  struct Release {
    void operator()(float* memory) const { ::operator delete(memory, kAlignment); }
  };

  std::unique_ptr<float, Release> memory_;
  size_t capacity_ = 0;
  ptrdiff_t pitch_ = 0;
  int channels_ = 0;
  int origin_ = 0;
};

}  // namespace bokeh
