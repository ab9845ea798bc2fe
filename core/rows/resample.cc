#include "rows/resample.h"

#include <cmath>
#include <span>

namespace bokeh {
namespace {

Tent tent(float siting) {
  return {(1 - siting) / 4, (2 - siting) / 4, (1 + siting) / 4, siting / 4};
}

}  // namespace

Port Reduce::connect(Target target, Port fine, GridStep step) {
  ops_ = &row_ops(target);
  step_ = step;
  across_ = tent(step.x.siting);
  down_ = step.y.halved ? tent(step.y.siting) : Tent{0, 1, 0, 0};
  return wire(fine.channels, {fine});
}

void Reduce::request(Span columns) {
  inputs()[0].stage->need(step_.x.fine(columns).grown(step_.x.halvings()), step_.y.halved ? 4 : 1,
                          step_.around_fine(region()));
}

void Reduce::produce(int y, Span blocks, Row out) {
  const int x = step_.x.halved ? 2 * blocks.begin : blocks.begin;
  std::array<Row, 4> rows;
  for (int j = 0; j < 4; ++j) rows[j] = inputs()[0].row(step_.y.halved ? 2 * y - 1 + j : y, x);
  for (int c = 0; c < channels(); ++c) {
    ops_->reduce({rows[0][c], rows[1][c], rows[2][c], rows[3][c]}, down_,
                 step_.x.halved ? &across_ : nullptr, out[c], blocks.size());
  }
}

Port PerBlock::connect(BlockOp op, Port input, int log2_width, int log2_height) {
  op_ = op;
  log2_width_ = log2_width;
  log2_height_ = log2_height;
  return wire(1, {input});
}

void PerBlock::request(Span columns) {
  const int width = 1 << log2_width_;
  inputs()[0].stage->need({columns.begin * width, columns.end * width}, 1 << log2_height_,
                          region().finer(log2_width_, log2_height_));
}

void PerBlock::produce(int y, Span blocks, Row out) {
  const int width = 1 << log2_width_;
  const int height = 1 << log2_height_;
  std::array<const float*, 4> rows{};
  for (int j = 0; j < height; ++j)
    rows[j] = inputs()[0].row(y * height + j, blocks.begin * width)[0];
  op_(std::span(rows).first(height), width, out[0], blocks.size());
}

Port Enlarge::connect(Target target, Port coarse, GridStep step) {
  ops_ = &row_ops(target);
  step_ = step;
  return wire(coarse.channels, {coarse});
}

void Enlarge::request(Span columns) {
  inputs()[0].stage->need(step_.x.coarse(columns).grown(step_.x.halvings()), step_.y.halved ? 2 : 1,
                          step_.around_coarse(region()));
}

void Enlarge::produce(int y, Span blocks, Row out) {
  const Port& coarse = inputs()[0];
  const int x = step_.x.halved ? blocks.begin / 2 : blocks.begin;
  coarse.row(std::min(step_.y.nearer(y), step_.y.farther(y)),
             x);  // rows are made from the top down
  const Row near = coarse.row(step_.y.nearer(y), x);
  const Row far = coarse.row(step_.y.farther(y), x);
  const float share = step_.y.leanings()[y & 1];
  for (int c = 0; c < channels(); ++c) {
    if (step_.x.halved) {
      ops_->enlarge(near[c], far[c], share, step_.x.leanings(), out[c], blocks.size());
    } else {
      ops_->lerp(near[c], far[c], share, out[c], blocks.size());
    }
  }
}

Port Resite::connect(Target target, Port centred, GridStep step) {
  ops_ = &row_ops(target);
  shift_x_ = (step.x.siting - 0.5F) / 2;
  shift_y_ = (step.y.siting - 0.5F) / 2;
  return wire(centred.channels, {centred});
}

void Resite::request(Span columns) {
  inputs()[0].stage->need(columns.grown(1), 2, region().grown(1));
}

void Resite::produce(int y, Span blocks, Row out) {
  const Row near = inputs()[0].row(y, blocks.begin);
  const Row far = shift_y_ == 0 ? near : inputs()[0].row(y + (shift_y_ < 0 ? -1 : 1), blocks.begin);
  for (int c = 0; c < channels(); ++c) {
    const float* from = near[c];
    if (shift_y_ != 0) {
      ops_->lerp(near[c] - kBlock, far[c] - kBlock, std::abs(shift_y_), out[c],
                 blocks.size() + kBlock);
      from = out[c] + kBlock;
    }
    ops_->lerp(from, from - 1, -shift_x_, out[c], blocks.size());
  }
}

}  // namespace bokeh
