// The stages that write and read a Store, and the inpainting pyramid.
#include "rows/store.h"

#include <algorithm>

#include "rows/resample.h"

namespace bokeh {
namespace {

// The sink behind write_store(). It has no output channels.
class WriteStore final : public RowStage {
 public:
  Port connect(Store& store, const Port& source, const Region& needed, ChannelSet everywhere) {
    store_ = &store;
    needed_region_ = needed;
    everywhere_ = everywhere;
    return wire(0, {source});
  }

 private:
  void start_tile() override {
    RowStage::start_tile();
    copied_runs_.reset(needed_region_, columns(), least_gap());
  }

  void produce(int y, Span blocks, Row /*out*/) override {
    const Rect area = store_->area();
    blocks = blocks.within(area.columns.in_blocks());
    if (y < area.rows.begin || y >= area.rows.end || blocks.empty()) return;
    const auto copy = [&](int channel, Span run) {
      if (!run.empty())
        std::copy_n(input().row(y, run.begin)[channel], run.size(),
                    store_->row(y, run.begin)[channel]);
    };
    copied_runs_.find(y);
    for (int c = 0; c < input().channels; ++c) {
      if ((everywhere_ & only(c)) != 0) {
        copy(c, blocks);
      } else {
        for (const Span run : copied_runs_.blocks()) copy(c, run.within(blocks));
      }
    }
  }

  Store* store_ = nullptr;
  Region needed_region_;
  ChannelSet everywhere_ = 0;
  Runs copied_runs_;
};

// The source behind read_store().
class ReadStore final : public RowStage {
 public:
  Port connect(const Store& store, Edge edge, Between between) {
    store_ = &store;
    edge_ = edge;
    between_ = between;
    return wire(store.channels());
  }

 private:
  // A position along one axis: a stored sample's index, and the fraction of the way to the next.
  struct Place {
    int index = 0;
    float share_of_next = 0;
  };

  // Maps index i to the stored position that the edge mode takes it from. Along this axis, `stored`
  // is the store's extent with its guard band, and `size` is the picture's size.
  Place locate(int i, Span stored, double size, Edge edge) const;
  void start_tile() override;
  void produce(int y, Span blocks, Row out) override;

  const Store* store_ = nullptr;
  Edge edge_ = Edge::mirror;
  Between between_ = Between::interpolated;
  Span inside_;                // the tile's columns that the store has
  std::vector<Place> places_;  // the sources of the tile's other columns, from left to right
};

ReadStore::Place ReadStore::locate(int i, Span stored, double size, Edge edge) const {
  if (i >= stored.begin && i < stored.end) return {i, 0};
  if (edge == Edge::clamp) return {std::clamp(i, stored.begin, stored.end - 1), 0};
  const double period = edge == Edge::mirror ? 2 * size : size;
  double centre = i + 0.5 - period * std::floor((i + 0.5) / period);
  if (centre > size) centre = period - centre;
  if (between_ == Between::nearest) return {static_cast<int>(centre), 0};
  const double index = std::floor(centre - 0.5);
  return {static_cast<int>(index), static_cast<float>(centre - 0.5 - index)};
}

void ReadStore::start_tile() {
  RowStage::start_tile();
  const Span columns = this->columns();
  const Span stored = store_->area().columns;
  inside_ = {std::clamp(stored.begin, columns.begin, columns.end),
             std::clamp(stored.end, columns.begin, columns.end)};
  places_.reserve(columns.size());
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
        ops<RowOps>().lerp(upper[c] + run.begin, lower[c] + run.begin, place.share_of_next,
                           to + run.begin, run.size());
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

}  // namespace

void Store::reshape(double width, double height, int channels, int guard) {
  width_ = width;
  height_ = height;
  channels_ = channels;
  area_ = {Span{0, static_cast<int>(std::ceil(width))}.grown(guard),
           Span{0, static_cast<int>(std::ceil(height))}.grown(guard)};
  buffer_.reshape(area_.columns, area_.rows.size(), channels);
}

void Store::fill(Runner& runner, FunctionRef<Port(Graph&)> build) {
  runner.sweep(area_, kLeastGuard,
               [&](Graph& graph) { graph.add_sink(write_store(graph, *this, build(graph))); });
}

Port write_store(Graph& graph, Store& store, const Port& source, const Region& needed,
                 ChannelSet everywhere) {
  return graph.add<WriteStore>(store, source, needed, everywhere);
}

Port read_store(Graph& graph, const Store& store, Edge edge, Between between) {
  return graph.add<ReadStore>(store, edge, between);
}

void Pyramid::build(Runner& runner, double halvings, Edge edge) {
  edge_ = edge;
  halvings_ = std::clamp(halvings, 0.0, kMostGrids - 1.0);
  for (int i = 0; i < halvings_; ++i) {
    const Store& finer = grids_[i];
    grids_[i + 1].reshape(finer.width() / 2, finer.height() / 2, finer.channels());
    grids_[i + 1].fill(runner, [&](Graph& graph) {
      return reduce(graph, read_store(graph, finer, edge), kHalveBoth);
    });
  }
}

Port Pyramid::read_sum(Graph& graph) const {
  // Each level's weight relative to the next finer level. At 1/8, a sample's weight falls as the
  // fifth power of distance. Raising it gives distant samples more influence in a hole.
  constexpr double kLevelFalloff = 0.125;
  const int top = static_cast<int>(std::ceil(halvings_));
  Port sum = read_store(graph, grids_[top], edge_);
  for (int i = top - 1; i >= 0; --i) {
    const auto share = static_cast<float>(kLevelFalloff * std::min(1.0, halvings_ - i));
    sum = graph.apply(
        &RowOps::add_scaled, {sum.channels, share}, sum.channels,
        {.scaled = enlarge(graph, sum, kHalveBoth), .whole = read_store(graph, grids_[i], edge_)});
  }
  return sum;
}

}  // namespace bokeh
