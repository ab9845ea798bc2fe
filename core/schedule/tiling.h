#pragma once

#include "base/geometry.h"

namespace bokeh {

// An area cut into nearly equal tiles, which meet at multiples of 2 kBlock columns and kRowGrain
// rows so that no two share a vector or a chroma sample.
class Tiling {
 public:
  static constexpr int kRowGrain = 8;

  // Wider rings of rows would fall out of L2. A chain with more or higher rings asks for less.
  static constexpr int kWidest = 2048;

  // Tiles of at most about this size.
  Tiling(Rect area, int tile_width, int tile_height);

  // The cut that finishes soonest on this many threads, when each tile also has to prepare a border
  // of `border` pixels all round.
  static Tiling for_threads(Rect area, int threads, int border, int widest = kWidest);

  int count() const { return across_ * down_; }
  Rect tile(int index) const;
  Span widest() const;

  // The pixels that all tiles prepare with such a border, over those that one tile would.
  double repetition(int border) const;

 private:
  Rect area_;
  int across_;
  int down_;
};

}  // namespace bokeh
