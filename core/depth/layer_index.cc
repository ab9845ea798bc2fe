#include "depth/layer_index.h"

#include <algorithm>
#include <functional>
#include <numeric>

namespace bokeh {

void LayerIndex::build(const RowOps& ops, Scheduler& scheduler, const Store& scene,
                       int layer_channel, Span layers, Edge edge) {
  width_ = static_cast<int>(scene.width());
  height_ = static_cast<int>(scene.height());
  layers_ = layers;
  edge_ = edge;
  const Rect all = {cells_of({0, width_}, width_), cells_of({0, height_}, height_)};
  across_ = all.columns.size();
  cells_.resize(static_cast<size_t>(across_) * all.rows.size());
  scheduler.run(
      Tiling(all, across_, 1), workers_,
      [&](Worker& worker, Span) { worker.marks.resize(across_ * kCell); },
      [&](Worker& worker, Rect tile) {
        for (int row = tile.rows.begin; row < tile.rows.end; ++row)
          index_row_of_cells(ops, worker, scene, layer_channel, row);
      });
}

void LayerIndex::index_row_of_cells(const RowOps& ops, Worker& worker, const Store& scene,
                                    int layer_channel, int row) {
  uint32_t* marks = worker.marks.data();
  for (int word = 0; word * kLayersInWord < layers_.size(); ++word) {
    std::fill_n(marks, width_, 0);
    for (int y = row * kCell; y < std::min((row + 1) * kCell, height_); ++y) {
      ops.mark_layers(scene.row(y, 0).from_channel(layer_channel),
                      layers_.begin + word * kLayersInWord, marks, across_ * kCell);
    }
    for (int i = 0; i < across_; ++i) {
      cells_[row * across_ + i][word] = std::reduce(
          marks + i * kCell, marks + std::min((i + 1) * kCell, width_), 0U, std::bit_or());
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
  const unsigned place = layer - layers_.begin;
  const uint32_t bit = 1U << place % kLayersInWord;
  const Span columns = cells_of(area.columns, width_);
  const Span rows = cells_of(area.rows, height_);
  for (int j = rows.begin; j < rows.end; ++j) {
    for (int i = columns.begin; i < columns.end; ++i) {
      if ((cells_[j * across_ + i][place / kLayersInWord] & bit) != 0) return true;
    }
  }
  return false;
}

}  // namespace bokeh
