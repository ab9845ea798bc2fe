#pragma once

#include "map/map_ops.h"
#include "rows/resample.h"

namespace bokeh {

// Halves a map into the greatest value of each block, and minus the least; or halves those again.
class Extremes final : public Stage {
 public:
  Port connect(Target target, Port finer) {
    ops_ = &map_ops(target);
    return wire(2, {finer});
  }

 private:
  void request(Span columns) override { inputs()[0].stage->need(kHalveBoth.x.fine(columns), 2); }

  void produce(int y, Span blocks, Row out) override {
    const Port& finer = inputs()[0];
    const Row upper = finer.row(2 * y, 2 * blocks.begin);
    ops_->extremes_of_block(upper, finer.row(2 * y + 1, 2 * blocks.begin), finer.channels, out,
                            blocks.size());
  }

  const MapOps* ops_ = nullptr;
};

}  // namespace bokeh
