#include "map/map_scaler.h"

#include <algorithm>
#include <cmath>

namespace bokeh {

void MapScaler::Axis::plan(int from, int to) {
  const double scale = static_cast<double>(from) / to;
  const double width = std::max(1.0, scale);
  taps = static_cast<int>(std::ceil(width)) + 1;
  first.clear();
  shares.clear();
  for (int i = 0; i < to; ++i) {
    const double left = (i + 0.5) * scale - width / 2;
    first.push_back(static_cast<int>(std::floor(left)));
    double total = 0;
    for (int k = first.back(); k < first.back() + taps; ++k) {
      const double overlap =
          std::max(0.0, std::min(k + 1.0, left + width) - std::max<double>(k, left));
      total += overlap;
      shares.push_back(static_cast<float>(overlap / total));
    }
  }
}

Picture MapScaler::scale(Target target, Scheduler& scheduler, const Picture& map, int width,
                         int height) {
  x_.plan(map.width(), width);
  y_.plan(map.height(), height);
  levels_.resize(static_cast<size_t>(width) * height);
  scheduler.run(
      Tiling::for_threads({{0, width}, {0, height}}, scheduler.workers(), 0), workers_,
      [&](Worker& worker, Span columns) {
        worker.level = worker.reader.connect(target, map, false, Edge::clamp);
        open(worker, columns);
      },
      [&](Worker& worker, Rect tile) { scale_tile(target, worker, tile); });
  return Picture::grey({.data = reinterpret_cast<std::byte*>(levels_.data()),
                        .stride = static_cast<ptrdiff_t>(width * sizeof(float)),
                        .width = width,
                        .height = height,
                        .format = {.bytes = sizeof(float)}});
}

Span MapScaler::open(Worker& worker, Span columns) const {
  const Span source{x_.first[columns.begin], x_.first[columns.end - 1] + x_.taps};
  worker.level.open(source, 2);
  worker.mean.reshape(source, 1, 1);
  return source.in_blocks();
}

void MapScaler::scale_tile(Target target, Worker& worker, Rect tile) {
  const Span source = open(worker, tile.columns);
  float* mean = worker.mean.row(0, source.begin)[0];
  for (int y = tile.rows.begin; y < tile.rows.end; ++y) {
    std::copy_n(worker.level.row(y_.first[y], source.begin)[0], source.size(), mean);
    for (int k = 1; k < y_.taps; ++k) {
      const float* row = worker.level.row(y_.first[y] + k, source.begin)[0];
      row_ops(target).lerp(mean, row, y_.shares[y * y_.taps + k], mean, source.size());
    }
    float* out = &levels_[y * x_.first.size()];
    for (int x = tile.columns.begin; x < tile.columns.end; ++x) {
      const float* in = mean + (x_.first[x] - source.begin);
      float level = in[0];
      for (int k = 1; k < x_.taps; ++k) level += (in[k] - level) * x_.shares[x * x_.taps + k];
      out[x] = level;
    }
  }
}

}  // namespace bokeh
