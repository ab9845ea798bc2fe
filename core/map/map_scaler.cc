#include "map/map_scaler.h"

#include <algorithm>
#include <cmath>

namespace bokeh {

void MapScaler::Stretch::plan(int from_size, int to_size) {
  if (from_size == from && to_size == to) return;
  from = from_size;
  to = 0;  // until the plan is whole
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

// Columns are the slow part, so they are scaled where there are fewer rows.
Port MapScaler::connect(Lerp lerp, Stages& stages, Port input) const {
  if (x_.from == x_.to && y_.from == y_.to) return input;
  if (y_.from < y_.to) return stages.rows.connect(lerp, y_, stages.columns.connect(x_, input));
  return stages.columns.connect(x_, stages.rows.connect(lerp, y_, input));
}

Port MapScaler::Rows::connect(Lerp lerp, const Stretch& axis, Port source) {
  lerp_ = lerp;
  axis_ = &axis;
  return wire(1, {{source, {}, {0, axis.taps, &axis.first}}});
}

void MapScaler::Rows::produce(int y, Span blocks, Row out) {
  y = std::clamp(y, 0, axis_->to - 1);
  const auto tap = [&](int k) { return input(0).row(axis_->first[y] + k, blocks.begin)[0]; };
  const float* mean = tap(0);
  for (int k = 1; k < axis_->taps; ++k, mean = out[0])
    lerp_(mean, tap(k), axis_->shares[y * axis_->taps + k], out[0], blocks.size());
}

Port MapScaler::Columns::connect(const Stretch& axis, Port source) {
  axis_ = &axis;
  return wire(1, {{source, {0, axis.taps, &axis.first}}});
}

void MapScaler::Columns::produce(int y, Span blocks, Row out) {
  const int origin = read(0).x.read_for(columns()).begin;
  const float* row = input(0).row(y, origin)[0];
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

}  // namespace bokeh
