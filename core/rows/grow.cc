#include "rows/grow.h"

#include <algorithm>
#include <cmath>

namespace bokeh {
namespace {

// A disc takes in a sample that is this much beyond its radius, which makes small ones rounder.
constexpr double kRim = 0.45;

}  // namespace

Port Grow::connect(Target target, const Port& source, double radius) {
  ops_ = &row_ops(target);
  radius_ = radius;
  const int reach = static_cast<int>(std::abs(radius) + kRim);
  return reach == 0 ? source : wire(1, {around(source, reach)});
}

void Grow::start_tile() {
  RowStage::start_tile();
  column_.reshape({0, columns().in_blocks().grown(read(0).x.reach).size()}, 1, 1);
}

// The disc's columns get higher from its sides inwards, so one running extreme serves them all.
void Grow::produce(int y, Span blocks, Row out) {
  const int reach = read(0).x.reach;
  const bool least = radius_ < 0;
  const double squared = (std::abs(radius_) + kRim) * (std::abs(radius_) + kRim);
  const auto source = [&](int dy) { return input(0).row(y + dy, blocks.begin - reach).first; };
  const int width = round_up_to_block(blocks.size() + 2 * reach);
  float* column = column_.row(0, 0).first;
  std::copy_n(source(0), width, column);
  std::copy_n(column + reach, blocks.size(), out.first);
  for (int dx = reach, dy = 1; dx >= 0; --dx) {
    for (; dy <= reach && dx * dx + dy * dy <= squared; ++dy)
      ops_->extreme_of(least, {column, source(-dy), source(dy)}, column, width);
    ops_->extreme_of(least, {out.first, column + reach - dx, column + reach + dx}, out.first,
                     blocks.size());
  }
}

}  // namespace bokeh
