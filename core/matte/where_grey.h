#pragma once

#include "matte/matte_ops.h"

namespace bokeh {

// One channel from `soft` where the matte is grey, and from `usual` elsewhere. A row without any
// grey asks nothing of `soft`.
class WhereGrey final : public Stage {
 public:
  Port connect(Target target, Port usual, Port soft, Port matte) {
    ops_ = &matte_ops(target);
    return wire(1, {usual, soft, matte});
  }

  Row row(int y, int x) override {
    const Span blocks = needed().in_blocks();
    const bool has_grey = ops_->has_grey(inputs()[2].row(y, blocks.begin)[0], blocks.size());
    return has_grey ? Stage::row(y, x) : inputs()[0].row(y, x);
  }

 private:
  void request(Span columns) override {
    for (const Port& input : inputs())
      if (input) input.stage->need(columns, rows_held());
  }

  void produce(int y, Span blocks, Row out) override {
    const Row soft = inputs()[1].row(y, blocks.begin);
    ops_->choose_by_grey({},
                         {inputs()[0].row(y, blocks.begin), soft, inputs()[2].row(y, blocks.begin)},
                         out, blocks.size());
  }

  const MatteOps* ops_ = nullptr;
};

}  // namespace bokeh
