// The two separable passes of MapScaler, and their weights.
#include "maps/map_scaler.h"

#include <algorithm>
#include <cmath>

#include "maps/map_ops.h"
#include "rows/row_ops.h"

namespace bokeh {
namespace {

// Resamples one channel vertically.
class ScaleHeight final : public RowStage {
 public:
  Port connect(const MapScaler::Stretch& axis, const Port& source,
               MapScaler::Arithmetic arithmetic) {
    lerp_ =
        arithmetic == MapScaler::Arithmetic::fused ? ops<RowOps>().lerp : ops<MapOps>().plain_lerp;
    axis_ = &axis;
    return wire(1, {Read(source, {}, {0, axis.taps, &axis.first})});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    y = std::clamp(y, 0, axis_->to - 1);
    const auto tap = [&](int k) { return input().row(axis_->first[y] + k, blocks.begin)[0]; };
    const float* mean = tap(0);
    for (int k = 1; k < axis_->taps; ++k, mean = out[0])
      lerp_(mean, tap(k), axis_->shares[y * axis_->taps + k], out[0], blocks.size());
  }

  decltype(RowOps::lerp) lerp_ = nullptr;
  const MapScaler::Stretch* axis_ = nullptr;
};

// Resamples one channel horizontally.
class ScaleWidth final : public RowStage {
 public:
  Port connect(const MapScaler::Stretch& axis, const Port& source) {
    axis_ = &axis;
    return wire(1, {Read(source, {0, axis.taps, &axis.first})});
  }

 private:
  void produce(int y, Span blocks, Row out) override {
    const int origin = read().x.read_for(columns()).begin;
    const float* row = input().row(y, origin)[0];
    const ptrdiff_t taps = axis_->taps;
    for (int x = columns().begin; x < columns().end; ++x) {
      const int i = std::clamp(x, 0, axis_->to - 1);
      const float* in = row + (axis_->first[i] - origin);
      const float* shares = &axis_->shares[i * taps];
      float mean = (in[1] - in[0]) * shares[1] + in[0];
      for (ptrdiff_t k = 2; k < taps; ++k) mean += (in[k] - mean) * shares[k];
      out[0][x - blocks.begin] = mean;
    }
  }

  const MapScaler::Stretch* axis_ = nullptr;
};

}  // namespace

void MapScaler::Stretch::plan(int from_size, int to_size) {
  if (from_size == from && to_size == to) return;
  from = from_size;
  to = 0;  // marks the plan as invalid, in case an allocation below throws
  const double scale = static_cast<double>(from) / to_size;
  const double width = std::max(1.0, scale);
  taps = static_cast<int>(std::ceil(width)) + 1;
  first.clear();
  shares.clear();
  for (int i = 0; i < to_size; ++i) {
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
  to = to_size;
}

void MapScaler::plan(Rect from, Rect to) {
  x_.plan(from.columns.size(), to.columns.size());
  y_.plan(from.rows.size(), to.rows.size());
}

// Scaling along rows is the slower step, so it is done where there are fewer rows.
Port MapScaler::scale(Graph& graph, const Port& input, Arithmetic arithmetic) const {
  if (x_.from == x_.to && y_.from == y_.to) return input;
  if (y_.from < y_.to)
    return graph.add<ScaleHeight>(y_, graph.add<ScaleWidth>(x_, input), arithmetic);
  return graph.add<ScaleWidth>(x_, graph.add<ScaleHeight>(y_, input, arithmetic));
}

}  // namespace bokeh
