// Halving and doubling, for chroma and for the coarse grids alike. Both use a tent filter. It has
// no negative weight, so it cannot ring around a highlight, and repeated it tends to a quadratic
// B-spline, whose width does not depend on where a light falls between samples.
#pragma once

#include <array>

#include "rows/graph.h"
#include "rows/row_ops.h"

namespace bokeh {

// How one axis of a grid relates to the next finer grid. A grid is the picture at some resolution.
struct AxisStep {
  bool halved = false;
  float siting = 0.5F;  // where coarse sample i lies between fine samples 2i (0) and 2i + 1 (1)

  int halvings() const { return halved ? 1 : 0; }

  // The indices of the two coarse samples between which a fine sample is interpolated.
  int nearer(int fine) const { return halved ? fine >> 1 : fine; }
  int farther(int fine) const { return halved ? (fine >> 1) + 2 * (fine & 1) - 1 : fine; }

  // Which input samples the tent filter reads when it downsamples, and when it upsamples.
  Axis reducing() const { return {halvings(), halvings()}; }
  Axis enlarging() const { return {-halvings(), halvings()}; }

  // The interpolation weights for upsampling.
  Leanings leanings() const { return {siting / 2, (1 - siting) / 2}; }
};

// How a grid relates to the next finer one along both axes.
struct GridStep {
  AxisStep x;
  AxisStep y;

  Read reducing(const Port& fine) const { return {fine, x.reducing(), y.reducing()}; }
  Read enlarging(const Port& coarse) const { return {coarse, x.enlarging(), y.enlarging()}; }

  // The output region that an input region can affect, through reduce() or enlarge().
  Region reduced(const Region& fine) const {
    return fine.grown(x.halvings(), y.halvings()).coarser(x.halvings(), y.halvings());
  }
  Region enlarged(const Region& coarse) const {
    return coarse.finer(x.halvings(), y.halvings()).grown(x.halvings(), y.halvings());
  }
};

inline constexpr GridStep kHalveBoth = {{.halved = true}, {.halved = true}};

// reduce() downsamples every channel by `step`, and enlarge() upsamples every channel.
Port reduce(Graph& graph, const Port& fine, GridStep step);
Port enlarge(Graph& graph, const Port& coarse, GridStep step);

// The same along both axes, so many times. A count of 0 or less changes nothing.
Port reduce_times(Graph& graph, Port fine, int halvings);
Port enlarge_times(Graph& graph, Port coarse, int doublings);

// Downsamples a single channel to one sample for each block, with &RowOps::mean_of_block or
// min_of_block. A block is 2^log2_width by 2^log2_height pixels, and at most 4 by 4.
Port per_block(Graph& graph, BlockOp RowOps::*op, const Port& pixels, int log2_width,
               int log2_height);

// Moves the samples of a halved grid from the centres of their blocks to the siting of `step`,
// which must not be right of the centre.
Port resite(Graph& graph, const Port& centred, GridStep step);

}  // namespace bokeh
