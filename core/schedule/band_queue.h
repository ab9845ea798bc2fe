#pragma once

#include <array>
#include <mutex>
#include <optional>

#include "schedule/tiling.h"

namespace bokeh {

inline constexpr int kMaxWorkers = 256;

// Hands out each tile to one worker, a band of Tiling::kRowGrain rows at a time from the top. A
// worker that finds no tile left takes half of what another still has, so a core that is busy with
// decoding or encoding does not hold up the frame.
class BandQueue {
 public:
  struct Band {
    Rect area;
    bool follows = false;  // the worker's last one
    int tile_end = 0;      // its later bands will go no lower
  };

  // Starting afresh costs a worker as much as `border` rows.
  BandQueue(const Tiling& tiling, int border) : tiling_(tiling), border_(border) {}

  std::optional<Band> next(int worker);

 private:
  Rect take_half_of_largest();

  const Tiling& tiling_;
  int border_;
  std::mutex mutex_;
  int next_tile_ = 0;
  std::array<Rect, kMaxWorkers> left_;
};

}  // namespace bokeh
