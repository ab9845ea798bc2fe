#pragma once

#include "rows/stage.h"
#include "simd/row_ops.h"

namespace bokeh {

// The largest value within a square around each pixel of one channel.
class Dilate final : public Stage {
 public:
  static constexpr int kMaxReach = 2;

  Port connect(const RowOps& ops, Port input, int reach);

 private:
  void request(Span columns) override;
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  int reach_ = 0;
};

}  // namespace bokeh
