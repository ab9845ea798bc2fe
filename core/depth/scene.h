#pragma once

#include "colour/decoder.h"
#include "depth/layer_plan.h"
#include "map/cell_marker.h"

namespace bokeh {

// A picture and its map as sheets that layers can be cut from, and where in it which layers lie.
// It is never kept, as decoding the parts that a sweep needs costs less than storing them.
class Scene {
 public:
  // How many samples from its own an edge can put a surface.
  static constexpr int kEdgeReach = 2;

  // One worker's stages.
  struct Stages {
    Decoder decoder;
    Reduce reduce_light;
    MapReader map;
    PerBlock mean_of_map;
    Reduce reduce_map;
    PixelStage<Ladder> layers;
    WindowStage<Ladder> edges;
    WindowStage<Split> split;
  };

  Scene(Target target, Scheduler& scheduler) : target_(target), scheduler_(scheduler) {}

  // All three must last as long as the scene is used.
  void survey(const Input& input, const Map& map, const LayerPlan& plan);

  const Input& input() const { return *input_; }
  const LayerPlan& plan() const { return *plan_; }
  int channels() const { return input_->picture.channels(); }

  // The samples of a level that take in any cell with a mark.
  Region region(int mark, int level = 0) const { return halved(marks_.region(mark), 0, level); }

  // The same, once edges have been split at the plan's scene_level().
  Region spread(int mark, int level) const;

  // Both sheets, at that level. An edge is split only if one of its surfaces is among `wanted`.
  Port connect(Stages& stages, Span wanted) const;

  // The same, but only in a region. Outside it there is no cover.
  Port connect(Stages& stages, Span wanted, const Region& region) const;

  // Or their two sources: the light, and each sample's layer.
  Port connect_light(Stages& stages, int level) const;
  Port connect_layers(Stages& stages, int level) const;

 private:
  Region halved(Region region, int from_level, int to_level) const;

  Target target_;
  Scheduler& scheduler_;
  const Input* input_ = nullptr;
  const Map* map_ = nullptr;
  const LayerPlan* plan_ = nullptr;
  CellMarker<DepthMarks> marks_;
};

}  // namespace bokeh
