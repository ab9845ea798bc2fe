#pragma once

#include <vector>

#include "kernels/taps.h"
#include "rows/stage.h"
#include "simd/row_ops.h"

namespace bokeh {

class Convolve final : public Stage {
 public:
  Port connect(const RowOps& ops, Port input, const Taps& taps);

 private:
  void request(Span columns) override;
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  const Taps* taps_ = nullptr;
  std::vector<Row> rows_;
  std::vector<const float*> rows_of_channel_;
  RowBuffer sums_;
  int stretch_ = 0;
};

}  // namespace bokeh
