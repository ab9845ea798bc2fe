#pragma once

#include <vector>

#include "base/geometry.h"

namespace bokeh {

// Follows a convolution down one channel, and finds the blocks of output that will be the same as
// in the row above because all their input is. A matte's weight is like that but for its outline.
class Repeats {
 public:
  // Starts at the top of these blocks of output.
  void reset(Span blocks, int reach_x, int reach_y);

  // The two lowest rows of the input, at the first block of output.
  void step_down(const float* above, const float* lowest);

  // The first of these columns that must be computed, counted from the first block. If none must,
  // that is an empty span at their end.
  Span next_changed(Span columns) const;

  // This row has these columns, so the next may copy them.
  void keep(Span columns);

 private:
  int border_ = 0;  // blocks of input on each side
  int height_ = 0;
  int row_ = 0;
  std::vector<int> streaks_;  // how many rows each block of input has stayed the same for
  std::vector<int> changed_;  // how many blocks before each have changed within the kernel's rows
  std::vector<int> kept_in_;  // the last row that had each block of output
};

}  // namespace bokeh
