#pragma once

#include <cstdint>
#include <vector>

#include "depth/depth_ops.h"
#include "rows/store.h"

namespace bokeh {

// Which layers have any cover in each small cell of a scene, so that the rest can be skipped.
class LayerIndex {
 public:
  // Channels `layer_channel` and the next are each sample's layer and weight. Only `layers` can be
  // asked about afterwards.
  void reset(const Store& scene, int layer_channel, Span layers, Edge edge);

  // Takes in a band of the scene as soon as it is stored, on any thread.
  void add(Target target, Rect band);

  // May be true without cause, but never false. `area` may reach outside the scene.
  bool touches(int layer, Rect area) const;

 private:
  static constexpr int kCell = Tiling::kRowGrain;

  Span cells_of(Span samples, int size) const;
  size_t first_cell(int word, int row) const {
    return (static_cast<size_t>(word) * down_ + row) * across_;
  }

  const Store* scene_ = nullptr;
  int layer_channel_ = 0;
  int width_ = 0;
  int height_ = 0;
  int across_ = 0;
  int down_ = 0;
  Span layers_;
  Edge edge_ = Edge::mirror;
  std::vector<uint32_t> cells_;  // a plane of marks for each kLayersInMark layers
};

}  // namespace bokeh
