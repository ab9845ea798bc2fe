#pragma once

#include <bitset>
#include <vector>

#include "depth/layer_ladder.h"
#include "rows/store.h"

namespace bokeh {

// Which layers have any cover in each small cell of a scene, so that the rest can be skipped.
class LayerIndex {
 public:
  static constexpr int kCell = kBlock;

  // Channels `layer_channel` and the next are each pixel's layer and trust.
  void build(Scheduler& scheduler, const Store& scene, int layer_channel, Edge edge);

  // May be true without cause, but never false. `area` may reach outside the frame.
  bool touches(int layer, Rect area) const;

 private:
  using Layers = std::bitset<2 * LayerLadder::kMaxLayer + 2>;
  struct NoScratch {};

  static Layers layers_in(const Store& scene, int layer_channel, Rect cell);
  Span cells_of(Span pixels, int size) const;

  int width_ = 0;
  int height_ = 0;
  int across_ = 0;
  Edge edge_ = Edge::mirror;
  std::vector<Layers> cells_;
  Workers<NoScratch> workers_;
};

}  // namespace bokeh
