#include "rows/store.h"

#include <algorithm>
#include <cmath>

namespace bokeh {

void Store::reshape(double width, double height, int channels, int guard) {
  width_ = width;
  height_ = height;
  channels_ = channels;
  area_ = {Span{0, static_cast<int>(std::ceil(width))}.grown(guard),
           Span{0, static_cast<int>(std::ceil(height))}.grown(guard)};
  buffer_.reshape(area_.columns, area_.rows.size(), channels);
}

void StoreWriter::produce(int y, Span blocks, Row /*out*/) {
  const Rect area = store_->area();
  blocks = blocks.within(area.columns.in_blocks());
  if (y < area.rows.begin || y >= area.rows.end || blocks.empty()) return;
  const auto copy = [&](int channel, Span run) {
    if (!run.empty())
      std::copy_n(input(0).row(y, run.begin)[channel], run.size(),
                  store_->row(y, run.begin)[channel]);
  };
  copied_runs_.find(y);
  for (int c = 0; c < input(0).channels; ++c) {
    if ((everywhere_ >> c & 1) != 0) {
      copy(c, blocks);
    } else {
      for (const Span run : copied_runs_.blocks()) copy(c, run.within(blocks));
    }
  }
}

void StoreWriter::start_tile() {
  RowStage::start_tile();
  copied_runs_.reset(copied_, columns(), least_gap());
}

Port ReadStore::connect(Target target, const Store& store, Edge edge, Reading reading) {
  reading_ = reading;
  ops_ = &row_ops(target);
  store_ = &store;
  edge_ = edge;
  return wire(store.channels(), {});
}

ReadStore::Place ReadStore::locate(int i, Span stored, double size, Edge edge) const {
  if (i >= stored.begin && i < stored.end) return {i, 0};
  if (edge == Edge::clamp) return {std::clamp(i, stored.begin, stored.end - 1), 0};
  const double period = edge == Edge::mirror ? 2 * size : size;
  double centre = i + 0.5 - period * std::floor((i + 0.5) / period);
  if (centre > size) centre = period - centre;
  if (reading_ == kNearest) return {static_cast<int>(centre), 0};
  const double index = std::floor(centre - 0.5);
  return {static_cast<int>(index), static_cast<float>(centre - 0.5 - index)};
}

void ReadStore::start_tile() {
  RowStage::start_tile();
  const Span columns = this->columns();
  const Span stored = store_->area().columns;
  inside_ = {std::clamp(stored.begin, columns.begin, columns.end),
             std::clamp(stored.end, columns.begin, columns.end)};
  reserve_for_any_tile(places_, columns.size());
  places_.clear();
  for (int x = columns.begin; x < inside_.begin; ++x)
    places_.push_back(locate(x, stored, store_->width(), across(edge_)));
  for (int x = inside_.end; x < columns.end; ++x)
    places_.push_back(locate(x, stored, store_->width(), across(edge_)));
}

void ReadStore::produce(int y, Span blocks, Row out) {
  const Place place = locate(y, store_->area().rows, store_->height(), down(edge_));
  const Row upper = store_->row(place.index, 0);
  const Row lower = place.share_of_next == 0 ? upper : store_->row(place.index + 1, 0);
  const Span middle = inside_.within(blocks);
  const Span left = Span{columns().begin, inside_.begin}.within(blocks);
  const Span right = Span{inside_.end, columns().end}.within(blocks);
  for (int c = 0; c < channels(); ++c) {
    float* to = out[c] - blocks.begin;
    if (!middle.empty()) {
      const Span run = middle.in_blocks();
      if (place.share_of_next == 0) {
        std::copy_n(upper[c] + run.begin, run.size(), to + run.begin);
      } else {
        ops_->lerp(upper[c] + run.begin, lower[c] + run.begin, place.share_of_next, to + run.begin,
                   run.size());
      }
    }
    const auto stored = [&](int x) {
      if (place.share_of_next == 0) return upper[c][x];
      return upper[c][x] + place.share_of_next * (lower[c][x] - upper[c][x]);
    };
    const auto between = [&](const Place& column) {
      const float value = stored(column.index);
      if (column.share_of_next == 0) return value;
      return value + column.share_of_next * (stored(column.index + 1) - value);
    };
    for (int x = left.begin; x < left.end; ++x) to[x] = between(places_[x - columns().begin]);
    for (int x = right.begin; x < right.end; ++x)
      to[x] = between(places_[x - columns().begin - inside_.size()]);
  }
}

}  // namespace bokeh
