#include "rows/row_buffer.h"

#include <algorithm>

namespace bokeh {

void RowBuffer::reshape(Span columns, int rows, int channels) {
  const Span blocks = columns.in_blocks();
  // An odd number of cache lines, so that a column of samples does not crowd into one cache set.
  pitch_ = (blocks.size() + kSlack) | kBlock;
  channels_ = channels;
  origin_ = blocks.begin;

  const auto floats = [&](size_t pitch) { return kSlack + pitch * rows * channels; };
  if (floats(pitch_) <= capacity_) return;
  // Tiles of one size differ by a few blocks, as they fall differently on each grid.
  constexpr int kHeadroom = 4 * kBlock;
  const size_t capacity = floats(pitch_ + kHeadroom);
  memory_.reset();
  capacity_ = 0;
  memory_.reset(static_cast<float*>(::operator new(capacity * sizeof(float), kAlignment)));
  std::fill_n(memory_.get(), capacity, 0.0F);
  capacity_ = capacity;
}

}  // namespace bokeh
