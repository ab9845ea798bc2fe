#pragma once

#include <vector>

#include "base/geometry.h"

namespace bokeh {

// Follows a convolution down one channel, and finds the blocks of output that will be the same as
// in the row above because all their input is, or 0 because all of it is. A matte's weight is like
// that but for its outline.
class Repeats {
 public:
  // Starts at the top of these blocks of output.
  void reset(Span blocks, int reach_x, int reach_y);

  // The two lowest rows of the input, at the first block of output.
  void step_down(const float* above, const float* lowest);

  // The first columns from `x` on that must be computed, counted from the first block.
  Span next_changed(int x) const { return next_run(x, changed_); }
  Span next_not_zero(int x) const { return next_run(x, not_zero_); }

 private:
  Span next_run(int x, const std::vector<int>& marked) const;

  int blocks_ = 0;
  int border_ = 0;  // blocks of input on each side
  int height_ = 0;
  std::vector<int> streaks_;  // how many rows each block of input has stayed the same for

  // How many blocks of input before each are so, within the kernel's rows.
  std::vector<int> changed_;
  std::vector<int> not_zero_;
};

}  // namespace bokeh
