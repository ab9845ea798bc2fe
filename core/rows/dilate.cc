#include "rows/dilate.h"

namespace bokeh {

Port Dilate::connect(const RowOps& ops, Port input, int reach) {
  ops_ = &ops;
  reach_ = reach;
  return wire(1, {input});
}

void Dilate::request(Span columns) {
  inputs()[0].stage->need(columns.grown(reach_), 2 * reach_ + 1);
}

void Dilate::produce(int y, Span blocks, Row out) {
  std::array<const float*, 2 * kMaxReach + 1> rows{};
  for (int j = 0; j <= 2 * reach_; ++j) rows[j] = inputs()[0].row(y - reach_ + j, blocks.begin)[0];
  ops_->dilate(rows.data(), reach_, out[0], blocks.size());
}

}  // namespace bokeh
