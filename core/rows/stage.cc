#include "rows/stage.h"

#include <algorithm>
#include <limits>

namespace bokeh {
namespace {

constexpr int kNoRow = std::numeric_limits<int>::min();

}  // namespace

Port Stage::wire(int channels, std::initializer_list<Port> inputs) {
  inputs_ = {};
  std::copy(inputs.begin(), inputs.end(), inputs_.begin());
  channels_ = channels;
  kept_rows_ = 0;
  return {this, 0, channels};
}

void Stage::close() {
  needed_ = {};
  row_in_slot_.clear();
  for (const Port& input : inputs_) {
    if (input) input.stage->close();
  }
}

void Stage::need(Span columns, int rows) {
  if (!needed_.empty()) {
    columns = {std::min(columns.begin, needed_.begin), std::max(columns.end, needed_.end)};
  }
  needed_ = columns;
  rows = std::max({rows, kept_rows_, rows_held()});
  row_in_slot_.assign(rows, kNoRow);
  ring_.reshape(columns, rows, channels_);
  request(columns);
}

void Stage::keep_rows(int rows) { kept_rows_ = std::max(kept_rows_, rows); }

Row Stage::row(int y, int x) {
  const int slots = rows_held();
  const int remainder = y % slots;
  const int slot = remainder < 0 ? remainder + slots : remainder;
  if (row_in_slot_[slot] != y) {
    const Span blocks = needed_.in_blocks();
    produce(y, blocks, ring_.row(slot, blocks.begin));
    row_in_slot_[slot] = y;
  }
  return ring_.row(slot, x);
}

}  // namespace bokeh
