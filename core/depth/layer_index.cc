#include "depth/layer_index.h"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>

namespace bokeh {

void LayerIndex::reset(const Store& scene, int layer_channel, Span layers, Edge edge) {
  scene_ = &scene;
  layer_channel_ = layer_channel;
  width_ = static_cast<int>(scene.width());
  height_ = static_cast<int>(scene.height());
  layers_ = layers;
  edge_ = edge;
  across_ = cells_of({0, width_}, width_).size();
  down_ = cells_of({0, height_}, height_).size();
  cells_.resize(first_cell((layers.size() + kLayersInMark - 1) / kLayersInMark, 0));
}

void LayerIndex::add(Target target, Rect band) {
  constexpr int kBatch = 1024;
  const Span rows = {std::max(band.rows.begin, 0), std::min(band.rows.end, height_)};
  const int end = std::min(band.columns.end, width_);
  if (rows.empty()) return;
  for (int word = 0; word * kLayersInMark < layers_.size(); ++word) {
    uint32_t* cells = &cells_[first_cell(word, rows.begin / kCell)];
    for (int x = std::max(band.columns.begin, 0); x < end; x += kBatch) {
      const int count = std::min(kBatch, end - x);
      std::array<uint32_t, kBatch> marks{};
      for (int y = rows.begin; y < rows.end; ++y) {
        depth_ops(target).mark_layers(scene_->row(y, x).from_channel(layer_channel_),
                                      layers_.begin + word * kLayersInMark, marks.data(),
                                      round_up_to_block(count));
      }
      std::fill(marks.begin() + count, marks.end(), 0);
      for (int i = 0; i < count; i += kCell)
        cells[(x + i) / kCell] = std::reduce(&marks[i], &marks[i] + kCell, 0U, std::bit_or());
    }
  }
}

// Covers every sample that the edge mode can show within `samples`.
Span LayerIndex::cells_of(Span samples, int size) const {
  if (edge_ == Edge::wrap && (samples.begin < 0 || samples.end > size)) samples = {0, size};
  const int first = std::min(samples.begin, 2 * size - samples.end);
  const int last = std::max(samples.end - 1, -samples.begin - 1);
  return {std::clamp(first, 0, size - 1) / kCell, std::clamp(last, 0, size - 1) / kCell + 1};
}

bool LayerIndex::touches(int layer, Rect area) const {
  const int place = layer - layers_.begin;
  const uint32_t bit = 2U << place % kLayersInMark;
  const Span columns = cells_of(area.columns, width_);
  const Span rows = cells_of(area.rows, height_);
  for (int j = rows.begin; j < rows.end; ++j) {
    const uint32_t* cells = &cells_[first_cell(place / kLayersInMark, j)];
    for (int i = columns.begin; i < columns.end; ++i) {
      if ((cells[i] & bit) != 0) return true;
    }
  }
  return false;
}

}  // namespace bokeh
