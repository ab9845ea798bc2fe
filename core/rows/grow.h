#pragma once

#include "rows/row_ops.h"
#include "rows/stage.h"

namespace bokeh {

// Dilates one channel by a disc of any radius, or with a negative radius erodes it.
class Grow final : public RowStage {
 public:
  // Returns `source` if the radius is too small to reach a neighbour.
  Port connect(Target target, const Port& source, double radius);

 private:
  void start_tile() override;
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  double radius_ = 0;
  RowBuffer column_;
};

}  // namespace bokeh
