#pragma once

#include "depth/sheet_ops.h"
#include "rows/resample.h"

namespace bokeh {

// Takes something from a scene and reduces it in one go, so that the places where there is nothing
// to take cost little.
template <class Params>
class Halve final : public RowStage {
 public:
  Port connect(HalvingOp<Params> op, const Params& params, int channels, Port scene,
               GridStep step) {
    op_ = op;
    params_ = params;
    step_ = step;
    return wire(channels, {step.reducing(scene)});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    constexpr Tent kTent = {0.125F, 0.375F, 0.375F, 0.125F};
    Halving in = {{}, step_.y.halved ? kTent : Tent{0, 1, 0, 0}, step_.x.halved};
    for (int j = 0; j < 4; ++j)
      in.rows[j] =
          input(0).row(step_.y.halved ? 2 * y - 1 + j : y, blocks.finer(step_.x.halvings()).begin);
    op_(params_, in, out, blocks.size());
  }

  HalvingOp<Params> op_ = nullptr;
  Params params_{};
  GridStep step_;
};

}  // namespace bokeh
