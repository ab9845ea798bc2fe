#include "rows/graph.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "base/test_switches.h"

namespace bokeh {
namespace {

constexpr int kAboveAll = std::numeric_limits<int>::min();

Region region_read(const Read& read, const Region& own) {
  if (read.port.used) return *read.port.used;
  const int x = read.x.log2_step;
  const int y = read.y.log2_step;
  return own.finer(std::max(x, 0), std::max(y, 0))
      .grown(read.x.reach, read.y.reach)
      .coarser(std::max(-x, 0), std::max(-y, 0));
}

// Bands start at multiples of their height.
int end_of_band(int y, int band_rows) {
  return band_rows == 1 ? y + 1 : y + band_rows - (y % band_rows + band_rows) % band_rows;
}

}  // namespace

Graph& Graph::connect(std::initializer_list<Read> ends) {
  std::fill(std::ranges::copy(ends, ends_.begin()).out, ends_.end(), Read{});
  stages_.clear();
  for (const Read& end : ends_) collect(end, 0);
  return *this;
}

void Graph::collect(const Read& read, int level) {
  Stage* stage = read.port.stage;
  if (stage == nullptr || std::ranges::find(stages_, stage) != stages_.end()) return;
  stage->level_ = level - read.y.log2_step;
  for (const Read& own : stage->reads_) collect(own, stage->level_);
  stages_.push_back(stage);
}

// Calls visit(consumer, read, input), for a stage's consumers before its own reads. The consumer of
// an end is null.
template <class Visit>
void Graph::for_each_read(const Visit& visit) {
  const auto visit_all = [&](const Stage* consumer, const std::array<Read, 4>& reads) {
    for (const Read& read : reads) {
      if (read.port) visit(consumer, read, *read.port.stage);
    }
  };
  visit_all(nullptr, ends_);
  for (size_t i = stages_.size(); i-- > 0;) visit_all(stages_[i], stages_[i]->reads_);
}

void Graph::plan(Span rows) {
  // The order repeats once every grid and band is back in the phase that it started in.
  int64_t period = 1;
  for_each_read([&](const Stage* /*consumer*/, const Read& read, Stage& input) {
    input.ring_rows_ = input.band_rows_;
    const int64_t own = read.y.starts != nullptr
                            ? rows.size()
                            : int64_t{input.band_rows_} << std::max(input.level_, 0);
    if (period < rows.size()) period = std::lcm(period, own);
  });
  const int end = rows.begin + static_cast<int>(std::min<int64_t>(period, rows.size()));
  for (int y = rewind(rows); y < end; ++y) make_inputs<true>(ends_, {y, y + 1});
}

void Graph::cover(Span columns) {
  for (Stage* stage : stages_) stage->columns_ = {};
  for_each_read([&](const Stage* consumer, const Read& read, Stage& input) {
    const Region region = region_read(read, consumer != nullptr ? consumer->region_ : Region{});
    input.needed_ = input.columns_.empty() ? region : input.needed_.joined(region);
    if (!input.blank_) input.region_ = input.needed_;
    input.columns_ =
        input.columns_.joined(read.x.read_for(consumer != nullptr ? consumer->columns_ : columns));
  });
  for (Stage* stage : stages_) {
    stage->ring_.reshape(stage->columns_, stage->ring_rows_, stage->channels_);
    stage->start_tile();
  }
}

// Tells each stage its rows, and puts it where it would be at the row that this returns.
int Graph::rewind(Span rows) {
  for (Stage* stage : stages_) stage->rows_ = {};
  for_each_read([&](const Stage* consumer, const Read& read, Stage& input) {
    input.rows_ = input.rows_.joined(read.y.read_for(consumer != nullptr ? consumer->rows_ : rows));
    input.newest_slot_ = 0;
  });
  for (int top = rows.begin - 4;; top -= rows.begin - top) {
    for (Stage* stage : stages_) stage->made_end_ = kAboveAll;
    for_each_read([&](const Stage* consumer, const Read& read, Stage& input) {
      const int y = (consumer != nullptr ? consumer->made_end_ : top) - 1;
      // A clamped axis would never get above its input's first row.
      const int last =
          read.y.read_for({y, y + 1}).end - 1 + (read.y.starts != nullptr ? std::min(y, 0) : 0);
      input.made_end_ = std::max(input.made_end_, end_of_band(last, input.band_rows_));
    });
    const auto has_not_begun = [](const Stage* s) { return s->made_end_ <= s->rows_.begin; };
    if (std::ranges::all_of(stages_, has_not_begun)) return top;
  }
}

void Graph::start(Span rows) { run({rewind(rows), rows.begin}); }

void Graph::run(Span rows) {
  for (int y = rows.begin; y < rows.end; ++y) make_inputs<false>(ends_, {y, y + 1});
}

template <bool kIsPlanning>
void Graph::make_inputs(const std::array<Read, 4>& reads, Span rows) {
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

void RowReader::open(const Port& port, Rect area, int reach_y) {
  port_ = port;
  area_ = area;
  next_.reset();
  graph_.connect({{port, {}, {0, reach_y}}}).plan(area.rows);
  graph_.cover(area.columns);
}

Row RowReader::row(int y) {
  if (next_ != y) graph_.start({y, area_.rows.end});
  graph_.run({y, y + 1});
  next_ = y + 1;
  return port_.row(y, area_.columns.begin);
}

}  // namespace bokeh
