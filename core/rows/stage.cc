#include "rows/stage.h"

#include <algorithm>
#include <limits>

#include "base/assert.h"

namespace bokeh {
namespace {

constexpr int kNoRow = std::numeric_limits<int>::min();

// Each of a stage's consumers may send it back up as a tile starts. With a ring that is too small,
// that happens at every row. It costs only time, so it is an error only in the tests.
#ifdef BOKEH_STRICT_RINGS
constexpr int kMostStepsBack = 12;
#else
constexpr int kMostStepsBack = std::numeric_limits<int>::max();
#endif

}  // namespace

Port Stage::wire(int channels, std::initializer_list<Port> inputs) {
  BOKEH_ASSERT(inputs.size() <= inputs_.size());
  inputs_ = {};
  std::copy(inputs.begin(), inputs.end(), inputs_.begin());
  channels_ = channels;
  kept_rows_ = 0;
  blank_.reset();
  row_in_slot_.clear();
  return {this, 0, channels};
}

void Stage::close() {
  needed_ = {};
  last_row_ = kNoRow;
  steps_back_ = 0;
  row_in_slot_.clear();
  for (const Port& input : inputs_) {
    if (input) input.stage->close();
  }
}

void Stage::need(Span columns, int rows, const Region& region) {
  BOKEH_ASSERT(!columns.empty() && rows > 0);
  BOKEH_ASSERT(last_row_ == kNoRow);
  if (!blank_) region_ = needed_.empty() ? region : region_.joined(region);
  if (!needed_.empty()) {
    columns = {std::min(columns.begin, needed_.begin), std::max(columns.end, needed_.end)};
  }
  needed_ = columns;
  rows = std::max({rows, kept_rows_, rows_held()});
  row_in_slot_.assign(rows, kNoRow);
  ring_.reshape(columns, rows, channels_);
  runs_.reset(region_, columns, least_gap(), blank_.has_value());
  request(columns);
}

void Stage::confine(const Region& region, Blank blank) {
  BOKEH_ASSERT(!region.is_everywhere());
  region_ = region;
  blank_ = blank;
}

void Stage::keep_rows(int rows) { kept_rows_ = std::max(kept_rows_, rows); }

Row Stage::fetch(int y, int x) {
  const int slots = rows_held();
  BOKEH_ASSERT(slots > 0);
  BOKEH_ASSERT(x >= needed_.begin - kSlack && x < needed_.end + kSlack);
  const int remainder = y % slots;
  const int slot = remainder < 0 ? remainder + slots : remainder;
  lap_ = y - slot;
  if (row_in_slot_[slot] != y) {
    write_row(y, ring_.row(slot, needed_.in_blocks().begin));
    row_in_slot_[slot] = y;
  }
  return ring_.row(slot, x);
}

void Stage::write_row(int y, Row out) {
  if (y <= last_row_) ++steps_back_;
  BOKEH_ASSERT(steps_back_ <= kMostStepsBack);
  last_row_ = y;
  runs_.find(y);
  start_row(y, out);
  const int origin = needed_.in_blocks().begin;
  for (const Span blocks : runs_.blocks()) produce(y, blocks, out.shifted(blocks.begin - origin));
  if (blank_) blank_gaps(out.shifted(-origin));
}

void Stage::blank_gaps(Row out) const {
  const auto blank = [&](int begin, int end) {
    for (int c = 0; c < channels_ && begin < end; ++c) {
      if ((blank_->zeros >> c & 1) != 0) std::fill(out[c] + begin, out[c] + end, 0.0F);
      if ((blank_->ones >> c & 1) != 0) std::fill(out[c] + begin, out[c] + end, 1.0F);
    }
  };
  int x = needed_.in_blocks().begin;
  for (const Span run : runs_.samples()) {
    blank(x, run.begin);
    x = run.end;
  }
  blank(x, needed_.in_blocks().end);
}

}  // namespace bokeh
