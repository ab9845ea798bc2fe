// Allocation and layout of row buffers.
#include "rows/row.h"

#include <algorithm>
#include <limits>

#include "base/test_switches.h"

namespace bokeh {

void RowBuffer::reshape(Span columns, int rows, int channels) {
  const Span blocks = columns.in_blocks();
  // An odd number of cache lines, so that a column of samples does not crowd into one cache set.
  pitch_ = (blocks.size() + kSlack) | kBlock;
  channels_ = channels;
  origin_ = blocks.begin;

  const auto floats = [&](size_t pitch) { return kSlack + pitch * rows * channels; };
  if (floats(pitch_) > capacity_) {
    // Spare floats for each row, so that a blur radius that grows from frame to frame causes fewer
    // reallocations.
    constexpr int kHeadroom = 4 * kBlock;
    const size_t capacity = floats(pitch_ + kHeadroom);
    memory_.reset();
    capacity_ = 0;
    memory_.reset(static_cast<float*>(::operator new(capacity * sizeof(float), kAlignment)));
    std::fill_n(memory_.get(), capacity, 0.0F);
    capacity_ = capacity;
  }
  for (int i = 0; test_switches.poisons_scratch && i < rows; ++i) poison(row(i, origin_));
}

void RowBuffer::poison(Row row) const {
  constexpr std::array kNonsense = {std::numeric_limits<float>::quiet_NaN(), 0.4F, -3e38F, 3e38F,
                                    1.0F};
  for (ptrdiff_t i = 0; i < pitch_ * channels_; ++i) row.first[i] = kNonsense[i % kNonsense.size()];
}

}  // namespace bokeh
