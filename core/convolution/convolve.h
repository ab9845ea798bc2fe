#pragma once

#include <vector>

#include "convolution/repeats.h"
#include "kernels/taps.h"
#include "rows/stage.h"
#include "simd/row_ops.h"

namespace bokeh {

class Convolve final : public Stage {
 public:
  // With `has_weight`, the last channel is expected to be mostly even.
  Port connect(const RowOps& ops, Port input, const Taps& taps, bool has_weight = false);

 private:
  void request(Span columns) override;
  void produce(int y, Span blocks, Row out) override;
  void convolve(int channel, Span columns, Row out);
  void convolve_weight(int y, Span blocks, Row out);

  const RowOps* ops_ = nullptr;
  const Taps* taps_ = nullptr;
  std::vector<Row> rows_;
  std::vector<const float*> rows_of_channel_;
  RowBuffer sums_;
  int stretch_ = 0;
  bool has_weight_ = false;
  Repeats repeats_;
  int last_y_ = 0;
  Row last_out_;
};

}  // namespace bokeh
