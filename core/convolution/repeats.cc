#include "convolution/repeats.h"

#include <algorithm>
#include <array>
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
  blocks_ = blocks.size() / kBlock;
  border_ = round_up_to_block(reach_x) / kBlock;
  height_ = 2 * reach_y + 1;
  const size_t size = blocks_ + 2 * border_;
  reserve_for_any_tile(streaks_, size);
  reserve_for_any_tile(changed_, size + 1);
  reserve_for_any_tile(not_zero_, size + 1);
  std::ranges::fill(streaks_, 0);
}

void Repeats::step_down(const float* above, const float* lowest) {
  static constexpr std::array<float, kBlock> kZeros{};
  ptrdiff_t x = -border_ * ptrdiff_t{kBlock};
  for (size_t i = 0; i < streaks_.size(); ++i, x += kBlock) {
    streaks_[i] = same_bits(above + x, lowest + x) ? streaks_[i] + 1 : 0;
    const bool is_steady = streaks_[i] >= height_;
    changed_[i + 1] = changed_[i] + (is_steady ? 0 : 1);
    not_zero_[i + 1] = not_zero_[i] + (is_steady && same_bits(lowest + x, kZeros.data()) ? 0 : 1);
  }
}

Span Repeats::next_run(int x, const std::vector<int>& marked) const {
  const auto is_marked = [&](int block) { return marked[block + 2 * border_ + 1] > marked[block]; };
  int first = x / kBlock;
  while (first < blocks_ && !is_marked(first)) ++first;
  int end = first;
  while (end < blocks_ && is_marked(end)) ++end;
  return {first * kBlock, end * kBlock};
}

}  // namespace bokeh
