#include "rows/extremes.h"

#include <span>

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

Port LeastOfBlock::connect(const RowOps& ops, Port input, int log2_width, int log2_height) {
  ops_ = &ops;
  block_width_ = 1 << log2_width;
  block_height_ = 1 << log2_height;
  return wire(1, {input});
}

void LeastOfBlock::request(Span columns) {
  inputs()[0].stage->need({columns.begin * block_width_, columns.end * block_width_},
                          block_height_);
}

void LeastOfBlock::produce(int y, Span blocks, Row out) {
  std::array<const float*, 4> rows{};
  for (int j = 0; j < block_height_; ++j) {
    rows[j] = inputs()[0].row(y * block_height_ + j, blocks.begin * block_width_)[0];
  }
  ops_->least_of_block(std::span(rows).first(block_height_), block_width_, out[0], blocks.size());
}

}  // namespace bokeh
