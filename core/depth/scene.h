#pragma once

#include "colour/decoder.h"
#include "depth/layer_plan.h"
#include "map/cell_marker.h"

namespace bokeh {

// What is left out of a scene, to be laid over it afterwards.
struct Subject {
  const Map* matte = nullptr;
  int first_layer_over = 1;  // that spills over it
};

// A picture, its map, the layers that they are cut into, and where which of those lie. It is made
// first, and everything after it only reads it.
struct Scene {
  // How many pixels from its own an edge can put a surface.
  static constexpr int kEdgeReach = 2;

  Target target;
  const Input* input = nullptr;
  const Map* map = nullptr;
  const Map* matte = nullptr;  // of a Subject, if there is one
  const LayerPlan* plan = nullptr;
  double see_through = 0;  // how many pixels one can see in under a foreground's outline
  Region marks;            // of every DepthMark
  bool has_foreground = false;

  // On which its sheets are made.
  int level() const { return plan->fineness().level(); }

  // The finest that is not full size.
  int first_coarse_level() const { return std::max(level(), 1); }

  int channels() const { return input->picture.channels(); }

  // The samples of a level that take in any pixel within `reach` of a cell with this mark.
  Region region(int mark, int level = 0, int reach = 0) const {
    Region found = Region{marks.cells, 1U << mark}.grown(reach);
    for (int i = 1; i <= level; ++i) found = plan->grids().step(i).reduced(found);
    return found;
  }

  // Those that may have any of a side's layers from that level on.
  Region covered(Side side, int level) const {
    return region(side_mark(side, level - first_coarse_level() + 1), level, kEdgeReach);
  }
};

// One worker's stages from a scene to its two sheets. They are never stored at full size, as making
// the parts that a sweep needs costs less.
class Surfaces {
 public:
  // An edge is split only if one of its surfaces is among the layers `wanted`.
  Port connect(const Scene& scene, Span wanted);

 private:
  Decoder decoder_;
  MapReader map_;
  PixelStage<Ladder> layers_;
  WindowStage<Ladder> edges_;
  WindowStage<Split> split_;
};

}  // namespace bokeh
