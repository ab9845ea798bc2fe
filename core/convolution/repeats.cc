#include "convolution/repeats.h"

#include <algorithm>
#include <cstring>

#include "rows/row_buffer.h"

namespace bokeh {
namespace {

bool same_bits(const float* block, const float* other) {
  // NOLINTNEXTLINE(*-memory-comparison): only the same bits are sure to give the same bits
  return std::memcmp(block, other, kBlock * sizeof(float)) == 0;
}

}  // namespace

void Repeats::reset(Span blocks, int reach_x, int reach_y) {
  border_ = round_up_to_block(reach_x) / kBlock;
  height_ = 2 * reach_y + 1;
  row_ = 1;
  const size_t size = blocks.size() / kBlock + 2 * border_;
  reserve_for_any_tile(streaks_, size);
  reserve_for_any_tile(changed_, size + 1);
  reserve_for_any_tile(kept_in_, size);
  std::ranges::fill(streaks_, 0);
  std::ranges::fill(kept_in_, 0);
}

void Repeats::step_down(const float* above, const float* lowest) {
  ++row_;
  ptrdiff_t x = -border_ * ptrdiff_t{kBlock};
  int changed = 0;
  for (size_t i = 0; i < streaks_.size(); ++i, x += kBlock) {
    const int streak = same_bits(above + x, lowest + x) ? streaks_[i] + 1 : 0;
    changed += streak < height_ ? 1 : 0;
    streaks_[i] = streak;
    changed_[i + 1] = changed;
  }
}

Span Repeats::next_changed(Span columns) const {
  const auto repeats = [&](int x) {
    const int block = x / kBlock;
    return kept_in_[block] == row_ - 1 && changed_[block + 2 * border_ + 1] == changed_[block];
  };
  int first = columns.begin;
  while (first < columns.end && repeats(first)) first += kBlock;
  int end = first;
  while (end < columns.end && !repeats(end)) end += kBlock;
  return {first, end};
}

void Repeats::keep(Span columns) {
  std::fill_n(kept_in_.begin() + columns.begin / kBlock, columns.size() / kBlock, row_);
}

}  // namespace bokeh
