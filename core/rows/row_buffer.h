#pragma once

#include <memory>
#include <new>
#include <vector>

#include "rows/row.h"

namespace bokeh {

// Aligned rows of floats with slack around each. Its memory only grows.
class RowBuffer {
 public:
  // The content is undefined afterwards.
  void reshape(Span columns, int rows, int channels);

  // `index` counts from 0, and `x` is one of the columns.
  Row row(int index, int x) const {
    return {memory_.get() + kSlack + pitch_ * channels_ * index + (x - origin_), pitch_};
  }

  // For the tests: fills every channel of a row, from its first block on, with nonsense.
  void poison(Row row) const;

 private:
  static constexpr std::align_val_t kAlignment{kBlock * sizeof(float)};
  struct Release {
    void operator()(float* memory) const { ::operator delete(memory, kAlignment); }
  };

  std::unique_ptr<float, Release> memory_;
  size_t capacity_ = 0;
  ptrdiff_t pitch_ = 0;
  int channels_ = 0;
  int origin_ = 0;
};

// Sizes `rows` of `across` items. Tiles of one size differ a little, and a later one must allocate
// nothing.
template <class Item>
void reserve_for_any_tile(std::vector<Item>& items, size_t across, size_t rows = 1,
                          size_t spare = kSlack) {
  if (items.capacity() < across * rows) items.reserve((across + spare) * rows);
  items.resize(across * rows);
}

}  // namespace bokeh
