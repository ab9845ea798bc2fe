#pragma once

#include "map/map_ops.h"
#include "rows/resample.h"

namespace bokeh {

// Halves a map into the first few kinds of Extreme of each block; or halves those again.
class Extremes final : public RowStage {
 public:
  Port connect(Target target, Port finer, int extremes = 2) {
    ops_ = &map_ops(target);
    return wire(extremes, {{finer, {1}, {1}}});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    const int x = 2 * blocks.begin;
    ops_->extremes_of_block(input(0).row(2 * y, x), input(0).row(2 * y + 1, x),
                            input(0).channels == 1, channels(), out, blocks.size());
  }

  const MapOps* ops_ = nullptr;
};

}  // namespace bokeh
