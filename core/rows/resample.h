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

  // The coarse samples that cover these fine ones, and the reverse.
  Span coarse(Span fine) const {
    return halved ? Span{fine.begin >> 1, (fine.end + 1) >> 1} : fine;
  }
  Span fine(Span coarse) const { return halved ? Span{2 * coarse.begin, 2 * coarse.end} : coarse; }

  Leanings leanings() const { return {siting / 2, (1 - siting) / 2}; }
};

struct GridStep {
  AxisStep x;
  AxisStep y;

  Rect coarse(Rect fine) const { return {x.coarse(fine.columns), y.coarse(fine.rows)}; }
  Rect fine(Rect coarse) const { return {x.fine(coarse.columns), y.fine(coarse.rows)}; }
  Region coarse(const Region& fine) const { return fine.coarser(x.halvings(), y.halvings()); }
  Region fine(const Region& coarse) const { return coarse.finer(x.halvings(), y.halvings()); }

  // The same, with the neighbours that resampling takes in.
  Region around_coarse(const Region& region) const {
    return coarse(region).grown(x.halvings(), y.halvings());
  }
  Region around_fine(const Region& region) const {
    return fine(region).grown(x.halvings(), y.halvings());
  }
};

inline constexpr GridStep kHalveBoth = {{.halved = true}, {.halved = true}};

class Reduce final : public Stage {
 public:
  Port connect(Target target, Port fine, GridStep step);

 private:
  void request(Span columns) override;
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  GridStep step_;
  Tent across_{};
  Tent down_{};
};

// One channel's value for each chroma sample, from the block of pixels that it covers.
class PerBlock final : public Stage {
 public:
  Port connect(BlockOp op, Port input, int log2_width, int log2_height);

 private:
  void request(Span columns) override;
  void produce(int y, Span blocks, Row out) override;

  BlockOp op_ = nullptr;
  int log2_width_ = 0;
  int log2_height_ = 0;
};

class Enlarge final : public Stage {
 public:
  Port connect(Target target, Port coarse, GridStep step);

 private:
  void request(Span columns) override;
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  GridStep step_;
};

// Moves the samples of a halved grid from the centre to a step's siting, which is not to the right.
class Resite final : public Stage {
 public:
  Port connect(Target target, Port centred, GridStep step);

 private:
  void request(Span columns) override;
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  float shift_x_ = 0;  // in samples
  float shift_y_ = 0;
};

}  // namespace bokeh
