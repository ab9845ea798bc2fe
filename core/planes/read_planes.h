#pragma once

#include <span>

#include "base/edge.h"
#include "planes/picture.h"
#include "planes/sample_ops.h"
#include "rows/stage.h"

namespace bokeh {

// The signal of one or two planes of one size, continued past their edges.
class ReadPlanes final : public RowStage {
 public:
  Port connect(Target target, std::span<const Plane> planes, Edge edge);

 private:
  void produce(int y, Span blocks, Row out) override;
  void read_outside(const Plane& plane, int y, Span columns, float* out) const;

  const SampleOps* ops_ = nullptr;
  std::array<Plane, 2> planes_;
  Edge edge_ = Edge::mirror;
};

}  // namespace bokeh
