#pragma once

#include <algorithm>
#include <vector>

#include "convolution/convolution_ops.h"
#include "rows/row_buffer.h"

namespace bokeh {

// Convolves rows that its caller keeps, and holds the scratch for that.
class RowConvolver {
 public:
  void set(Target target, const Taps& taps);

  // Moves the kernel down, so that this is the lowest of its rows.
  void push(Row row) {
    std::shift_left(rows_.begin(), rows_.end(), 1);
    rows_.back() = row;
  }

  // The output for the middle row, from column `x` of a channel.
  void convolve(int channel, int x, float* out, int count);

 private:
  const ConvolutionOps* ops_ = nullptr;
  const Taps* taps_ = nullptr;
  std::vector<Row> rows_;
  std::vector<const float*> shifted_;
  RowBuffer sums_;
  int stretch_ = 0;
};

}  // namespace bokeh
