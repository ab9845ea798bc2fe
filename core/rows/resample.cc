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
  return wire(fine.channels, {step.reducing(fine)});
}

void Reduce::produce(int y, Span blocks, Row out) {
  const int x = step_.x.halved ? 2 * blocks.begin : blocks.begin;
  std::array<Row, 4> rows;
  for (int j = 0; j < 4; ++j) rows[j] = input(0).row(step_.y.halved ? 2 * y - 1 + j : y, x);
  for (int c = 0; c < channels(); ++c) {
    ops_->reduce({rows[0][c], rows[1][c], rows[2][c], rows[3][c]}, down_,
                 step_.x.halved ? &across_ : nullptr, out[c], blocks.size());
  }
}

Port PerBlock::connect(BlockOp op, Port pixels, int log2_width, int log2_height) {
  op_ = op;
  return wire(1, {{pixels, {log2_width}, {log2_height}}});
}

void PerBlock::produce(int y, Span blocks, Row out) {
  const int width = 1 << read(0).x.log2_step;
  const int height = 1 << read(0).y.log2_step;
  std::array<const float*, 4> rows{};
  for (int j = 0; j < height; ++j) rows[j] = input(0).row(y * height + j, blocks.begin * width)[0];
  op_(std::span(rows).first(height), width, out[0], blocks.size());
}

Port Enlarge::connect(Target target, Port coarse, GridStep step) {
  ops_ = &row_ops(target);
  step_ = step;
  return wire(coarse.channels, {step.enlarging(coarse)});
}

void Enlarge::produce(int y, Span blocks, Row out) {
  const Port& coarse = input(0);
  const int x = step_.x.halved ? blocks.begin / 2 : blocks.begin;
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
  return wire(centred.channels, {around(centred, 1)});
}

void Resite::produce(int y, Span blocks, Row out) {
  const Row near = input(0).row(y, blocks.begin);
  const Row far = shift_y_ == 0 ? near : input(0).row(y + (shift_y_ < 0 ? -1 : 1), blocks.begin);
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
