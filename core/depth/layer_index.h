#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "depth/layer_ladder.h"
#include "rows/store.h"

namespace bokeh {

// Which layers have any cover in each small cell of a scene, so that the rest can be skipped.
class LayerIndex {
 public:
  // Channels `layer_channel` and the next are each sample's layer and weight. Only `layers` can be
  // asked about afterwards.
  void build(const RowOps& ops, Scheduler& scheduler, const Store& scene, int layer_channel,
             Span layers, Edge edge);

  // May be true without cause, but never false. `area` may reach outside the scene.
  bool touches(int layer, Rect area) const;

 private:
  static constexpr int kCell = kBlock;
  static constexpr int kLayersInWord = 32;
  using Cell = std::array<uint32_t, 2 * LayerLadder::kMaxLayer / kLayersInWord + 1>;

  struct Worker {
    std::vector<uint32_t> marks;  // of each column
  };

  void index_row_of_cells(const RowOps& ops, Worker& worker, const Store& scene, int layer_channel,
                          int row);
  Span cells_of(Span samples, int size) const;

  int width_ = 0;
  int height_ = 0;
  int across_ = 0;
  Span layers_;
  Edge edge_ = Edge::mirror;
  std::vector<Cell> cells_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
