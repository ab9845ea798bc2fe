// Divides a frame into tiles, and distributes them among worker threads.
#pragma once

#include <array>
#include <mutex>
#include <optional>

#include "base/geometry.h"

namespace bokeh {

// An area cut into nearly equal tiles, which meet at multiples of 2 kBlock columns and kRowGrain
// rows so that no two share a vector or a chroma sample.
class Tiling {
 public:
  static constexpr int kRowGrain = 8;

  // The default limit on a tile's width in pixels. With wider tiles, the stages' ring buffers would
  // not fit in the L2 cache. A graph with more or taller ring buffers passes a lower limit.
  static constexpr int kWidest = 2048;

  // Cuts `area` into tiles of at most about this size.
  Tiling(Rect area, int tile_width, int tile_height);

  // Returns the tiling that is estimated to finish soonest on this many threads, when each tile
  // must also compute a border of `border` pixels on every side.
  static Tiling for_threads(Rect area, int threads, int border, int widest = kWidest);

  int count() const { return across_ * down_; }
  Rect tile(int index) const;

  // The number of tiles in a row. Tiles are numbered row by row, so the first across() of them
  // include every range of columns that occurs.
  int across() const { return across_; }

  // How much work is repeated because the tiles' borders overlap: the pixels of all tiles with such
  // a border, divided by those of a single tile with it. 1 means none.
  double repetition(int border) const;

 private:
  Rect area_;
  int across_;
  int down_;
};

inline constexpr int kMaxWorkers = 256;

// Hands out each tile to one worker, a band of Tiling::kRowGrain rows at a time from the top. A
// worker that finds no tile left takes half of what another still has, so a core that is busy with
// decoding or encoding does not hold up the frame.
class BandQueue {
 public:
  struct Band {
    Rect area;
    // True if this band lies directly below the worker's previous one, so its graph can just run
    // on.
    bool follows = false;
    // The end row of the worker's tile. Its later bands in this tile will not go beyond that.
    int tile_end = 0;
  };

  // `border` is the cost, in rows, of starting on a new tile. It decides how work is stolen.
  BandQueue(const Tiling& tiling, int border) : tiling_(tiling), border_(border) {}

  // Returns the worker's next band, or nothing if the worker is finished. It is thread-safe.
  std::optional<Band> next(int worker);

 private:
  Rect take_half_of_largest();

  const Tiling& tiling_;
  int border_;
  std::mutex mutex_;
  int next_tile_ = 0;
  std::array<Rect, kMaxWorkers> left_;  // the unfinished part of each worker's tile
};

}  // namespace bokeh
