// Whole pictures in floats, which carry a result from one sweep to a later one.
#pragma once

#include <array>
#include <cmath>

#include "rows/runner.h"

namespace bokeh {

// A whole picture, with a guard band of samples around it. Graphs normally keep only a few rows. A
// picture is stored where tiles would otherwise compute a wide border many times.
class Store {
 public:
  // The default width of the guard band, in samples. Two is enough for a clamped edge: however
  // often a picture is halved, the second sample outside it depends only on the edge's own value.
  static constexpr int kLeastGuard = 2;

  // Sets the picture's size in samples, which on a coarse grid need not be whole.
  void reshape(double width, double height, int channels, int guard = kLeastGuard);

  // The picture and its guard band.
  Rect area() const { return area_; }

  // Fills the area in one sweep, from the port that build(graph) returns.
  void fill(Runner& runner, FunctionRef<Port(Graph&)> build);

  // Row y from column x on. Coordinates are the picture's, and negative in the top and left guard.
  Row row(int y, int x) const { return buffer_.row(y - area_.rows.begin, x); }
  double width() const { return width_; }
  double height() const { return height_; }
  int channels() const { return channels_; }

 private:
  double width_ = 0;
  double height_ = 0;
  int channels_ = 0;
  Rect area_;
  RowBuffer buffer_;
};

// Returns a sink that copies `source` to the store. Outside `needed`, it copies only the channels
// in `everywhere`.
Port write_store(Graph& graph, Store& store, const Port& source, const Region& needed = {},
                 ChannelSet everywhere = 0);

// How to read a position outside a store that the edge mode maps to between two samples. That
// happens when a downsampled picture's size is not a whole number. `nearest` only copies values,
// and so suits packed data.
enum class Between { interpolated, nearest };

// Gives all channels of a store, extended past its guard band by the edge mode.
Port read_store(Graph& graph, const Store& store, Edge edge,
                Between between = Between::interpolated);

// Inpaints a picture of weighted channels (see RowOps::weigh) with an image pyramid. It sums all
// levels of the pyramid, each coarser level with less weight. After division by the summed weight,
// a hole has the values of the nearest samples. Every step is linear, so the result cannot flicker.
class Pyramid {
 public:
  // The finest level, for the caller to shape and fill before build().
  Store& base() { return grids_[0]; }
  const Store& base() const { return grids_[0]; }

  // Builds the coarser levels by halving the base `halvings` times. If that is not a whole number,
  // it is rounded up, and the last level's weight is multiplied by the fractional part.
  void build(Runner& runner, double halvings, Edge edge);

  // The distance, in samples of the base, over which a sample contributes to the sum.
  int reach() const { return (3 << static_cast<int>(std::ceil(halvings_))) - 3; }

  // Gives the sum of all levels at the base's resolution. Its channels are still weighted.
  Port read_sum(Graph& graph) const;

 private:
  static constexpr int kMostGrids = 16;

  Edge edge_ = Edge::clamp;
  double halvings_ = 0;
  std::array<Store, kMostGrids> grids_;
};

}  // namespace bokeh
