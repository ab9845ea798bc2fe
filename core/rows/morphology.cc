// Dilation and erosion by a disc, and dilation by a small square.
#include "rows/morphology.h"

#include <algorithm>
#include <cmath>

#include "rows/row_ops.h"

namespace bokeh {
namespace {

// Added to a disc's radius, in samples. Including samples just outside makes small discs rounder.
constexpr double kRim = 0.45;

int reach_of(double radius) { return static_cast<int>(std::abs(radius) + kRim); }

// Gives the maximum of one channel over a disc, or the minimum if the radius is negative.
class DiscDilation final : public RowStage {
 public:
  Port connect(const Port& source, double radius) {
    radius_ = radius;
    return wire(1, {around(source, reach_of(radius))});
  }

 private:
  void start_tile() override {
    RowStage::start_tile();
    column_.reshape({0, columns().in_blocks().grown(read().x.reach).size()}, 1, 1);
  }

  // The disc is processed column by column, from its sides inwards. Each column is at least as tall
  // as the one before, so column_ keeps a running vertical maximum (or minimum) that only needs the
  // additional rows.
  void produce(int y, Span blocks, Row out) override {
    const auto extreme_of = ops<RowOps>().extreme_of;
    const int reach = read().x.reach;
    const bool erodes = radius_ < 0;
    const double squared = (std::abs(radius_) + kRim) * (std::abs(radius_) + kRim);
    const auto source = [&](int dy) { return input().row(y + dy, blocks.begin - reach).first; };
    const int width = round_up_to_block(blocks.size() + 2 * reach);
    float* column = column_.row(0, 0).first;
    std::copy_n(source(0), width, column);
    std::copy_n(column + reach, blocks.size(), out.first);
    for (int dx = reach, dy = 1; dx >= 0; --dx) {
      for (; dy <= reach && dx * dx + dy * dy <= squared; ++dy)
        extreme_of(erodes, {column, source(-dy), source(dy)}, column, width);
      extreme_of(erodes, {out.first, column + reach - dx, column + reach + dx}, out.first,
                 blocks.size());
    }
  }

  double radius_ = 0;
  RowBuffer column_;
};

}  // namespace

Port dilate_by_disc(Graph& graph, const Port& source, double radius) {
  return reach_of(radius) == 0 ? source : graph.add<DiscDilation>(source, radius);
}

Port dilate_by_square(Graph& graph, const Port& source, int reach) {
  return graph.apply(&RowOps::dilate, {source.channels, reach}, source.channels,
                     around(source, reach));
}

}  // namespace bokeh
