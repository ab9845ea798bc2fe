// Schedules a graph's stages: which rows and columns each must compute, and how many rows it keeps.
#include "rows/graph.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "base/test_switches.h"

namespace bokeh {
namespace {

// A row number above every real row.
constexpr int kAboveAll = std::numeric_limits<int>::min();

// The region of an input that a stage reads in order to compute the region `own` of its output.
Region region_read(const Read& read, const Region& own) {
  if (read.port.used) return *read.port.used;
  const int x = read.x.log2_step;
  const int y = read.y.log2_step;
  return own.finer(std::max(x, 0), std::max(y, 0))
      .grown(read.x.reach, read.y.reach)
      .coarser(std::max(-x, 0), std::max(-y, 0));
}

// The row after the band that contains row y. Bands start at multiples of their height.
int end_of_band(int y, int band_rows) {
  return band_rows == 1 ? y + 1 : y + band_rows - (y % band_rows + band_rows) % band_rows;
}

}  // namespace

void Graph::clear() {
  for (Pool& pool : pools_) pool.used = 0;
  sinks_ = {};
}

// Takes the next free stage from the pool of the class `tag`, and creates one if there is none.
Stage& Graph::unused_stage(const char* tag, Factory factory) {
  auto pool = std::ranges::find(pools_, tag, &Pool::tag);
  if (pool == pools_.end()) pool = pools_.insert(pool, {tag, {}, 0});
  if (pool->used == pool->stages.size()) pool->stages.push_back(factory());
  Stage& stage = *pool->stages[pool->used++];
  stage.target_ = target_;
  return stage;
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it changes this graph's stage
Port Graph::confine(const Port& port, const Region& region, Blank blank) {
  BOKEH_ASSERT(!port.stage->has_consumer_);
  port.stage->region_ = region;
  port.stage->blank_ = blank;
  return port;
}

void Graph::add_sink(const Read& sink) {
  auto* free = std::ranges::find_if(sinks_, [](const Read& each) { return !each.port; });
  BOKEH_ASSERT(free != sinks_.end());
  *free = sink;
}

// A topological sort: appends the stage that `read` reads to order_, after that stage's own inputs.
// `level` is the consumer's Stage::level_.
void Graph::collect(const Read& read, int level) {
  Stage* stage = read.port.stage;
  if (stage == nullptr || std::ranges::find(order_, stage) != order_.end()) return;
  stage->level_ = level - read.y.log2_step;
  for (const Read& own : stage->reads_) collect(own, stage->level_);
  order_.push_back(stage);
}

// Calls visit(consumer, read, input) for every edge of the graph, from the sinks backwards. All the
// edges to a stage's consumers come before those to its inputs. The consumer of a sink is null.
template <class Visit>
void Graph::for_each_read(const Visit& visit) {
  const auto visit_all = [&](const Stage* consumer, const Reads& reads) {
    for (const Read& read : reads) {
      if (read.port) visit(consumer, read, *read.port.stage);
    }
  };
  visit_all(nullptr, sinks_);
  for (size_t i = order_.size(); i-- > 0;) visit_all(order_[i], order_[i]->reads_);
}

void Graph::plan(Span rows) {
  order_.clear();
  for (const Read& sink : sinks_) collect(sink, 0);

  // A dry run finds the ring buffers' sizes. The order in which rows are made is periodic, so one
  // period is enough: the least common multiple of all band heights, in the graph's own rows. A
  // resize by an arbitrary ratio needs all the rows.
  int64_t period = 1;
  for_each_read([&](const Stage* /*consumer*/, const Read& read, Stage& input) {
    input.ring_rows_ = input.band_rows_;
    const int64_t own = read.y.starts != nullptr
                            ? rows.size()
                            : int64_t{input.band_rows_} << std::max(input.level_, 0);
    if (period < rows.size()) period = std::lcm(period, own);
  });
  const int end = rows.begin + static_cast<int>(std::min<int64_t>(period, rows.size()));
  for (int y = rewind(rows); y < end; ++y) make_inputs<true>(sinks_, {y, y + 1});
}

void Graph::set_columns(Span columns) {
  for (Stage* stage : order_) stage->columns_ = {};
  for_each_read([&](const Stage* consumer, const Read& read, Stage& input) {
    const Region region = region_read(read, consumer != nullptr ? consumer->region_ : Region{});
    input.needed_ = input.columns_.empty() ? region : input.needed_.joined(region);
    if (!input.blank_) input.region_ = input.needed_;
    input.columns_ =
        input.columns_.joined(read.x.read_for(consumer != nullptr ? consumer->columns_ : columns));
  });
  for (Stage* stage : order_) {
    stage->ring_.reshape(stage->columns_, stage->ring_rows_, stage->channels_);
    stage->start_tile();
  }
}

// Resets the graph for a tile with these rows, and returns the row from which to run it.
//
// It first tells each stage which of its rows the tile needs. It then finds a row so far above the
// tile that no stage would yet have made any of those, and gives every stage the state that it
// would have there. Running on from that row skips the rows that are not needed, and reaches the
// tile with every stage in the order that plan() saw.
int Graph::rewind(Span rows) {
  for (Stage* stage : order_) stage->rows_ = {};
  for_each_read([&](const Stage* consumer, const Read& read, Stage& input) {
    input.rows_ = input.rows_.joined(read.y.read_for(consumer != nullptr ? consumer->rows_ : rows));
    input.newest_slot_ = 0;
  });
  for (int top = rows.begin - 4;; top -= rows.begin - top) {
    for (Stage* stage : order_) stage->made_end_ = kAboveAll;
    for_each_read([&](const Stage* consumer, const Read& read, Stage& input) {
      const int y = (consumer != nullptr ? consumer->made_end_ : top) - 1;
      // With Axis::starts, rows above the picture are clamped. Adding the negative y lets the
      // search still get above the input's first row.
      const int last =
          read.y.read_for({y, y + 1}).end - 1 + (read.y.starts != nullptr ? std::min(y, 0) : 0);
      input.made_end_ = std::max(input.made_end_, end_of_band(last, input.band_rows_));
    });
    const auto has_not_begun = [](const Stage* s) { return s->made_end_ <= s->rows_.begin; };
    if (std::ranges::all_of(order_, has_not_begun)) return top;
  }
}

void Graph::start(Span rows) { run({rewind(rows), rows.begin}); }

void Graph::run(Span rows) {
  for (int y = rows.begin; y < rows.end; ++y) make_inputs<false>(sinks_, {y, y + 1});
}

// Recursively makes all input rows that a consumer with these reads needs for its own `rows`. With
// kIsPlanning it computes nothing, and only records how many rows each ring buffer must hold.
template <bool kIsPlanning>
void Graph::make_inputs(const Reads& reads, Span rows) {
  for (const Read& read : reads) {
    if (!read.port) continue;
    Stage& stage = *read.port.stage;
    for (const int end = read.y.read_for(rows).end; stage.made_end_ < end;) {
      const Span band = {stage.made_end_, end_of_band(stage.made_end_, stage.band_rows_)};
      make_inputs<kIsPlanning>(stage.reads_, band);
      stage.made_end_ = band.end;
      stage.newest_slot_ += band.size();
      if (stage.newest_slot_ >= stage.ring_rows_) stage.newest_slot_ -= stage.ring_rows_;
      const Span due = band.within(stage.rows_);
      if (kIsPlanning || due.empty()) continue;
      for (int y = due.begin; test_switches.poisons_scratch && y < due.end; ++y)
        stage.ring_.poison(stage.row(y, stage.columns_.in_blocks().begin));
      stage.make(due);
    }
  }
  if constexpr (kIsPlanning) {
    for (const Read& read : reads) {
      if (Stage* stage = read.port.stage) {
        stage->ring_rows_ =
            std::max(stage->ring_rows_, stage->made_end_ - read.y.read_for(rows).begin);
      }
    }
  }
}

void RowReader::open(Rect area, FunctionRef<Port(Graph&)> build, int reach_y) {
  graph_.clear();
  port_ = build(graph_);
  area_ = area;
  next_.reset();
  graph_.add_sink({port_, {}, {0, reach_y}});
  graph_.plan(area.rows);
  graph_.set_columns(area.columns);
}

Row RowReader::row(int y) {
  if (next_ != y) graph_.start({y, area_.rows.end});
  graph_.run({y, y + 1});
  next_ = y + 1;
  return port_.row(y, area_.columns.begin);
}

}  // namespace bokeh
