#pragma once

#include <vector>

#include "convolution/convolution_ops.h"
#include "rows/row_buffer.h"

namespace bokeh {

// Convolves rows that its caller keeps, and holds the scratch for that.
class RowConvolver {
 public:
  // Makes room for these taps, and for a window that is `reach_y` rows to each side.
  void prepare(Target target, const Taps& taps, int reach_y);

  // Centres the window on row y. row_at() gives any row of the picture from column x on.
  template <class RowAt>
  void look_at(int x, int y, const RowAt& row_at) {
    x_ = x;
    y_ = y;
    y -= static_cast<int>(rows_.size() / 2);
    for (Row& row : rows_) row = row_at(y++);
  }

  // The middle row's output for these columns of some channels. `out` is at column 0 of the first.
  // With more than one, all the rows must have the same pitch.
  void convolve(const Taps& taps, Span channels, Span columns, Row out);

 private:
  void convolve_evenly(const Taps& taps, Span channels, Span columns, Row out);
  void convolve_zones(const ZonedTaps& taps, int channel, Span columns, float* out);

  const ConvolutionOps* ops_ = nullptr;
  std::vector<Row> rows_;
  std::vector<const float*> shifted_;
  RowBuffer sums_;
  int stretch_ = 0;

  int x_ = 0;
  int y_ = 0;
  Taps blended_ = DirectTaps();
  RowBuffer zone_;
};

}  // namespace bokeh
