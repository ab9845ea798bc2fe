// Halving and doubling, for chroma and for the coarse grids alike. Both use a tent filter. It has
// no negative weight, so it cannot ring around a highlight, and repeated it tends to a quadratic
// B-spline, whose width does not depend on where a light falls between samples.
#pragma once

#include <array>

#include "rows/stage.h"
#include "simd/row_ops.h"

namespace bokeh {

// How one axis of a grid relates to the next finer grid.
struct AxisStep {
  bool halved = false;
  float siting = 0.5F;  // where coarse sample i lies between fine samples 2i (0) and 2i + 1 (1)
};

struct GridStep {
  AxisStep x;
  AxisStep y;
};

class Reduce final : public Stage {
 public:
  Port connect(const RowOps& ops, Port fine, GridStep step);

 private:
  void request(Span columns) override;
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  GridStep step_;
  RowBuffer between_;
};

class Enlarge final : public Stage {
 public:
  Port connect(const RowOps& ops, Port coarse, GridStep step);

 private:
  void request(Span columns) override;
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  GridStep step_;
  RowBuffer between_;
};

}  // namespace bokeh
