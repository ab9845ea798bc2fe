// The stages behind resample.h.
#include "rows/resample.h"

#include <cmath>
#include <span>

namespace bokeh {
namespace {

// The tent filter's weights for a coarse sample that lies `siting` of the way from fine sample 2i
// to fine sample 2i + 1.
Tent tent(float siting) {
  return {(1 - siting) / 4, (2 - siting) / 4, (1 + siting) / 4, siting / 4};
}

// Downsamples by two along either axis or both, with the four-tap tent filter.
class Reduce final : public RowStage {
 public:
  Port connect(const Port& fine, GridStep step) {
    step_ = step;
    across_ = tent(step.x.siting);
    down_ = step.y.halved ? tent(step.y.siting) : Tent{0, 1, 0, 0};
    return wire(fine.channels, {step.reducing(fine)});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    const auto reduce_row = ops<RowOps>().reduce;
    const int x = step_.x.halved ? 2 * blocks.begin : blocks.begin;
    std::array<Row, 4> rows;
    for (int j = 0; j < 4; ++j) rows[j] = input().row(step_.y.halved ? 2 * y - 1 + j : y, x);
    for (int c = 0; c < channels(); ++c) {
      reduce_row({rows[0][c], rows[1][c], rows[2][c], rows[3][c]}, down_,
                 step_.x.halved ? &across_ : nullptr, out[c], blocks.size());
    }
  }

  GridStep step_;
  Tent across_{};
  Tent down_{};
};

// Upsamples by two along either axis or both, by linear interpolation.
class Enlarge final : public RowStage {
 public:
  Port connect(const Port& coarse, GridStep step) {
    step_ = step;
    return wire(coarse.channels, {step.enlarging(coarse)});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    const auto& row_ops = ops<RowOps>();
    const int x = step_.x.halved ? blocks.begin / 2 : blocks.begin;
    const Row near = input().row(step_.y.nearer(y), x);
    const Row far = input().row(step_.y.farther(y), x);
    const float share = step_.y.leanings()[y & 1];
    for (int c = 0; c < channels(); ++c) {
      if (step_.x.halved) {
        row_ops.enlarge(near[c], far[c], share, step_.x.leanings(), out[c], blocks.size());
      } else {
        row_ops.lerp(near[c], far[c], share, out[c], blocks.size());
      }
    }
  }

  GridStep step_;
};

// Applies a BlockOp, to make one sample of each block of pixels.
class PerBlock final : public RowStage {
 public:
  Port connect(BlockOp RowOps::*op, const Port& pixels, int log2_width, int log2_height) {
    op_ = ops<RowOps>().*op;
    return wire(1, {Read(pixels, {log2_width}, {log2_height})});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    const int width = 1 << read().x.log2_step;
    const int height = 1 << read().y.log2_step;
    std::array<const float*, 4> rows{};
    for (int j = 0; j < height; ++j) rows[j] = input().row(y * height + j, blocks.begin * width)[0];
    op_(std::span(rows).first(height), width, out[0], blocks.size());
  }

  BlockOp op_ = nullptr;
};

// Shifts a half-size grid by a fraction of a sample, by linear interpolation.
class Resite final : public RowStage {
 public:
  Port connect(const Port& centred, GridStep step) {
    shift_x_ = (step.x.siting - 0.5F) / 2;
    shift_y_ = (step.y.siting - 0.5F) / 2;
    return wire(centred.channels, {around(centred, 1)});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    const auto lerp = ops<RowOps>().lerp;
    const Row near = input().row(y, blocks.begin);
    const Row far = shift_y_ == 0 ? near : input().row(y + (shift_y_ < 0 ? -1 : 1), blocks.begin);
    for (int c = 0; c < channels(); ++c) {
      const float* from = near[c];
      // The vertical step also makes the block on the left, which the horizontal step reads. Its
      // result goes to `out` one block late, so that the horizontal step can work in place.
      if (shift_y_ != 0) {
        lerp(near[c] - kBlock, far[c] - kBlock, std::abs(shift_y_), out[c], blocks.size() + kBlock);
        from = out[c] + kBlock;
      }
      lerp(from, from - 1, -shift_x_, out[c], blocks.size());
    }
  }

  float shift_x_ = 0;  // in samples of the half-size grid
  float shift_y_ = 0;
};

}  // namespace

Port reduce(Graph& graph, const Port& fine, GridStep step) { return graph.add<Reduce>(fine, step); }

Port enlarge(Graph& graph, const Port& coarse, GridStep step) {
  return graph.add<Enlarge>(coarse, step);
}

Port reduce_times(Graph& graph, Port fine, int halvings) {
  for (int i = 0; i < halvings; ++i) fine = reduce(graph, fine, kHalveBoth);
  return fine;
}

Port enlarge_times(Graph& graph, Port coarse, int doublings) {
  for (int i = 0; i < doublings; ++i) coarse = enlarge(graph, coarse, kHalveBoth);
  return coarse;
}

Port per_block(Graph& graph, BlockOp RowOps::*op, const Port& pixels, int log2_width,
               int log2_height) {
  return graph.add<PerBlock>(op, pixels, log2_width, log2_height);
}

Port resite(Graph& graph, const Port& centred, GridStep step) {
  return graph.add<Resite>(centred, step);
}

}  // namespace bokeh
