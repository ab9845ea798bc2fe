// Convolves one row at a time, with any form of Taps.
#pragma once

#include <vector>

#include "lens/convolution_ops.h"
#include "rows/row.h"

namespace bokeh {

// Computes output rows of a convolution from input rows that the caller keeps, and owns the scratch
// memory for that. Call prepare() once, and then look_at() and convolve() for each row.
class RowConvolver {
 public:
  // Allocates scratch memory for `taps`, and a window of `reach_y` input rows above and below the
  // output row. `reach_y` must be at least the taps' own vertical reach.
  void prepare(Target target, const Taps& taps, int reach_y);

  // Centres the window on row y of the picture, with its column 0 at the picture's column x.
  // row_at(j) must return row j of the input from column x on.
  template <class RowAt>
  void look_at(int x, int y, const RowAt& row_at) {
    x_ = x;
    y_ = y;
    y -= static_cast<int>(rows_.size() / 2);
    for (Row& row : rows_) row = row_at(y++);
  }

  // Convolves `channels` of the window, and writes `columns` of the output row, which count from
  // look_at()'s x. `out` points to column 0 of the output for the first of `channels`. With more
  // than one channel, all the input rows must have the same pitch.
  void convolve(const Taps& taps, Span channels, Span columns, Row out);

 private:
  void convolve_uniform(const Taps& taps, Span channels, Span columns, Row out);
  void convolve_zones(const ZonedTaps& taps, int channel, Span columns, float* out);

  const ConvolutionOps* ops_ = nullptr;
  std::vector<Row> rows_;              // the window, from top to bottom
  std::vector<const float*> shifted_;  // the rows in use, at the first channel and column
  RowBuffer sums_;
  int stretch_ = 0;

  int x_ = 0;
  int y_ = 0;
  Taps blended_ = DirectTaps();  // for ZonedTaps: one column of nodes, interpolated to this row
  RowBuffer zone_;               // the row convolved with blended_
};

}  // namespace bokeh
