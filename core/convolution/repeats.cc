#include "convolution/repeats.h"

#include <algorithm>
#include <cstring>
#include <span>

namespace bokeh {

void Repeats::reset(Span blocks, int reach_x, int reach_y) {
  blocks_ = blocks.size() / kBlock;
  border_ = round_up_to_block(reach_x) / kBlock;
  height_ = 2 * reach_y + 1;
  const size_t size = blocks_ + 2 * border_;
  // Room for any tile of this width, so that a later one allocates nothing.
  if (streaks_.capacity() < size) streaks_.reserve(size + kSlack / kBlock);
  streaks_.assign(size, 0);
}

void Repeats::step_down(const float* above, const float* lowest) {
  ptrdiff_t x = -border_ * ptrdiff_t{kBlock};
  for (int& streak : streaks_) {
    // NOLINTNEXTLINE(*-memory-comparison): only the same bits are sure to give the same bits
    streak = std::memcmp(above + x, lowest + x, kBlock * sizeof(float)) == 0 ? streak + 1 : 0;
    x += kBlock;
  }
}

bool Repeats::is_changed(int block) const {
  return std::ranges::min(std::span(streaks_).subspan(block, 2 * border_ + 1)) < height_;
}

Span Repeats::next_changed(int x) const {
  int first = x / kBlock;
  while (first < blocks_ && !is_changed(first)) ++first;
  int end = first;
  while (end < blocks_ && is_changed(end)) ++end;
  return {first * kBlock, end * kBlock};
}

}  // namespace bokeh
