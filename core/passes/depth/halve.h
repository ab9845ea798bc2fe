// A stage that selects part of its input and downsamples it to the next coarser grid in one step.
#pragma once

#include "passes/depth/sheet_ops.h"
#include "rows/resample.h"

namespace bokeh {

// The stage behind halve(). For each output row, it passes the operation four input rows and their
// weights in a [1 3 3 1] / 8 tent filter. If the height is not halved, all four are the same row.
template <class Params>
class Halve final : public RowStage {
 public:
  template <class Ops>
  Port connect(HalvingOp<Params> Ops::*op, const Params& params, int channels, const Port& finer,
               GridStep step) {
    op_ = ops<Ops>().*op;
    params_ = params;
    step_ = step;
    return wire(channels, {step.reducing(finer)});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    constexpr Tent kTent = {0.125F, 0.375F, 0.375F, 0.125F};
    Halving in = {{}, step_.y.halved ? kTent : Tent{0, 1, 0, 0}, step_.x.halved};
    for (int j = 0; j < 4; ++j)
      in.rows[j] =
          input().row(step_.y.halved ? 2 * y - 1 + j : y, blocks.finer(step_.x.halvings()).begin);
    op_(params_, in, out, blocks.size());
  }

  HalvingOp<Params> op_ = nullptr;
  Params params_{};
  GridStep step_;
};

// Adds a stage for `op`, which selects some of the surfaces in the sheets `finer`, such as those in
// a range of layers, and downsamples them by `step`. One operation does both, so that it can skip
// the filtering where no surface is selected. The result has `channels` channels.
template <class Ops, class Params>
Port halve(Graph& graph, HalvingOp<Params> Ops::*op, const std::type_identity_t<Params>& params,
           int channels, const Port& finer, GridStep step) {
  return graph.add<Halve<Params>>(op, params, channels, finer, step);
}

}  // namespace bokeh
