// The description of one frame that all steps of a depth blur share. scene_ops.h defines the terms.
#pragma once

#include "maps/cell_marker.h"
#include "passes/depth/layer_plan.h"
#include "picture/light.h"

namespace bokeh {

// A portrait's subject. It is left out of the scene, and composited over the blurred result.
struct Subject {
  const Map* matte = nullptr;  // the subject's alpha; null if there is no subject
  int first_layer_over = 1;    // this layer and nearer ones may spread over the subject
  float depth = 0;             // the subject's value in the depth map

  // Whether a sample on a depth edge is unmixed into two colours even right beside the subject.
  bool unmixes_beside = false;
};

// A picture, its depth map, the plan of its layers, and marks that say which cells (blocks of 4x4
// pixels) have which layers. Layers::plan() makes it, and all later steps only read it.
struct Scene {
  // Splitting a depth edge can give a pixel the layer of a neighbour up to this many pixels away.
  static constexpr int kEdgeReach = 2;

  const Input* input = nullptr;
  const Map* map = nullptr;
  const Map* matte = nullptr;  // of a Subject, if there is one
  const LayerPlan* plan = nullptr;
  // How many pixels of the hidden background a blurred foreground can reveal, inwards from its
  // outline. This is the largest foreground radius, including any soft rim.
  double see_through = 0;
  Region marks;  // its `cells` hold every DepthMark
  bool has_foreground = false;
  bool unmixes_beside_subject = false;

  // The level at which the scene's sheets are made.
  int level() const { return plan->fineness().level(); }

  // The finest level in use, not counting full size.
  int first_coarse_level() const { return plan->fineness().first_coarse_level(); }

  // The coarsest level that has any layer on this side of the focus, or 0 if there is none.
  int coarsest(Side side) const {
    return side == Side::behind || has_foreground ? plan->coarsest(side) : 0;
  }

  int channels() const { return input->picture.channels(); }

  // Whether any cell with `mark` is within `pixels` of a cell with `other_mark`.
  bool has_near(int mark, int other_mark, int pixels) const {
    return marks.cells->has_near(mark, other_mark, (pixels + Cells::kSide - 1) / Cells::kSide);
  }

  // The samples of `level` that depend on any pixel within `reach` pixels of a cell with this mark.
  Region region(int mark, int level = 0, int reach = 0) const {
    return region(mark, level, Reach{reach, reach});
  }
  Region region(int mark, int level, Reach reach) const {
    Region found = Region{marks.cells, 1U << mark}.grown(reach.x, reach.y);
    for (int i = 1; i <= level; ++i) found = plan->grids().step(i).reduced(found);
    return found;
  }

  // The samples of `level` that may hold any of this side's layers of that level or a coarser one.
  Region covered(Side side, int level) const {
    return region(side_mark(side, level - first_coarse_level() + 1), level, kEdgeReach);
  }
};

}  // namespace bokeh
