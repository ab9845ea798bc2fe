#include "depth/layer_index.h"

#include <algorithm>
#include <cmath>

namespace bokeh {

void LayerIndex::build(Scheduler& scheduler, const Store& scene, int layer_channel, Edge edge) {
  width_ = static_cast<int>(scene.width());
  height_ = static_cast<int>(scene.height());
  edge_ = edge;
  const Rect all = {cells_of({0, width_}, width_), cells_of({0, height_}, height_)};
  across_ = all.columns.size();
  cells_.resize(static_cast<size_t>(across_) * all.rows.size());
  const auto pixels = [](int cell, int size) {
    return Span{cell * kCell, std::min((cell + 1) * kCell, size)};
  };
  scheduler.run(
      Tiling(all, across_, 1), workers_, [](NoScratch&, Span) {},
      [&](NoScratch&, Rect tile) {
        for (int j = tile.rows.begin; j < tile.rows.end; ++j) {
          for (int i = 0; i < across_; ++i) {
            cells_[j * across_ + i] =
                layers_in(scene, layer_channel, {pixels(i, width_), pixels(j, height_)});
          }
        }
      });
}

LayerIndex::Layers LayerIndex::layers_in(const Store& scene, int layer_channel, Rect cell) {
  Layers layers;
  float last_marked = std::nanf("");
  for (int y = cell.rows.begin; y < cell.rows.end; ++y) {
    const Row row = scene.row(y, 0).from_channel(layer_channel);
    for (int x = cell.columns.begin; x < cell.columns.end; ++x) {
      const float layer = row[0][x];
      if (layer == last_marked || (layer <= -1 && row[1][x] == 0)) continue;
      // No layer is within 0.001 of a whole number without being one, so the sum rounds harmlessly.
      const float position = layer + LayerLadder::kMaxLayer;
      const auto below = static_cast<size_t>(position);
      layers[below] = true;
      if (position > static_cast<float>(below)) layers[below + 1] = true;
      last_marked = layer;
    }
  }
  return layers;
}

// Covers every pixel that the edge mode can show within `pixels`.
Span LayerIndex::cells_of(Span pixels, int size) const {
  if (edge_ == Edge::wrap && (pixels.begin < 0 || pixels.end > size)) pixels = {0, size};
  const int first = std::min(pixels.begin, 2 * size - pixels.end);
  const int last = std::max(pixels.end - 1, -pixels.begin - 1);
  return {std::clamp(first, 0, size - 1) / kCell, std::clamp(last, 0, size - 1) / kCell + 1};
}

bool LayerIndex::touches(int layer, Rect area) const {
  const Span columns = cells_of(area.columns, width_);
  const Span rows = cells_of(area.rows, height_);
  for (int j = rows.begin; j < rows.end; ++j) {
    for (int i = columns.begin; i < columns.end; ++i) {
      if (cells_[j * across_ + i][layer + LayerLadder::kMaxLayer]) return true;
    }
  }
  return false;
}

}  // namespace bokeh
