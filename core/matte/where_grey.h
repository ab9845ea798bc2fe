#pragma once

#include <algorithm>

#include "matte/matte_ops.h"

namespace bokeh {

// One channel from `soft` where the matte is grey, which it can be only on `outline`, and from
// `usual` elsewhere. A row without any grey asks nothing of `soft`.
class WhereGrey final : public Stage {
 public:
  Port connect(Target target, Port usual, Port soft, Port matte, const Region& outline) {
    ops_ = &matte_ops(target);
    outline_ = outline;
    return wire(1, {usual, soft, matte});
  }

 private:
  Row fetch(int y, int x) override {
    on_outline_.find(y);
    const bool has_grey = std::ranges::any_of(on_outline_.blocks(), [&](Span blocks) {
      return ops_->has_grey(inputs()[2].row(y, blocks.begin)[0], blocks.size());
    });
    return has_grey ? Stage::fetch(y, x) : inputs()[0].row(y, x);
  }

  void request(Span columns) override {
    const auto& [usual, soft, matte, unused] = inputs();
    usual.stage->need(columns, rows_held());
    soft.stage->need(columns, rows_held(), outline_);
    matte.stage->need(columns, rows_held());
    on_outline_.reset(outline_, columns, kBlock);
  }

  void produce(int y, Span blocks, Row out) override {
    const Row soft = inputs()[1].row(y, blocks.begin);
    ops_->choose_by_grey({},
                         {inputs()[0].row(y, blocks.begin), soft, inputs()[2].row(y, blocks.begin)},
                         out, blocks.size());
  }

  const MatteOps* ops_ = nullptr;
  Region outline_;
  Runs on_outline_;
};

}  // namespace bokeh
