// Halving and doubling, for chroma and for the coarse grids alike. Both use a tent filter. It has
// no negative weight, so it cannot ring around a highlight, and repeated it tends to a quadratic
// B-spline, whose width does not depend on where a light falls between samples.
#pragma once

#include <array>

#include "rows/row_ops.h"
#include "rows/stage.h"

namespace bokeh {

// How one axis of a grid relates to the next finer grid.
struct AxisStep {
  bool halved = false;
  float siting = 0.5F;  // where coarse sample i lies between fine samples 2i (0) and 2i + 1 (1)

  int halvings() const { return halved ? 1 : 0; }

  // The coarse samples that a fine one lies between.
  int nearer(int fine) const { return halved ? fine >> 1 : fine; }
  int farther(int fine) const { return halved ? (fine >> 1) + 2 * (fine & 1) - 1 : fine; }

  // What a tent reads, on the way down and on the way up.
  Axis reducing() const { return {halvings(), halvings()}; }
  Axis enlarging() const { return {-halvings(), halvings()}; }

  Leanings leanings() const { return {siting / 2, (1 - siting) / 2}; }
};

struct GridStep {
  AxisStep x;
  AxisStep y;

  Read reducing(const Port& fine) const { return {fine, x.reducing(), y.reducing()}; }
  Read enlarging(const Port& coarse) const { return {coarse, x.enlarging(), y.enlarging()}; }

  // Where something in this region can end up, once it is reduced or enlarged.
  Region reduced(const Region& fine) const {
    return fine.grown(x.halvings(), y.halvings()).coarser(x.halvings(), y.halvings());
  }
  Region enlarged(const Region& coarse) const {
    return coarse.finer(x.halvings(), y.halvings()).grown(x.halvings(), y.halvings());
  }
};

inline constexpr GridStep kHalveBoth = {{.halved = true}, {.halved = true}};

class Reduce final : public RowStage {
 public:
  Port connect(Target target, Port fine, GridStep step);

 private:
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  GridStep step_;
  Tent across_{};
  Tent down_{};
};

// One channel's value for each chroma sample, from the block of pixels that it covers.
class PerBlock final : public RowStage {
 public:
  Port connect(BlockOp op, Port pixels, int log2_width, int log2_height);

 private:
  void produce(int y, Span blocks, Row out) override;

  BlockOp op_ = nullptr;
};

class Enlarge final : public RowStage {
 public:
  Port connect(Target target, Port coarse, GridStep step);

 private:
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  GridStep step_;
};

// Moves the samples of a halved grid from the centre to a step's siting, which is not to the right.
class Resite final : public RowStage {
 public:
  Port connect(Target target, Port centred, GridStep step);

 private:
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  float shift_x_ = 0;  // in samples
  float shift_y_ = 0;
};

}  // namespace bokeh
