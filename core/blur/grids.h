#pragma once

#include "kernels/lens.h"
#include "rows/resample.h"

namespace bokeh {

// A picture on one of the grids.
struct Gridded {
  Port port;
  int level = 0;
};

// The ever coarser grids on which a shape of some proportions can be blurred. Level 0 is the
// picture's own. Each level halves the one before, but a long oval only along its long axis at
// first.
class Grids {
 public:
  static constexpr int kMaxLevel = 15;

  Grids() = default;
  Grids(Radii radius, const Field& field);

  // From level - 1 to `level`.
  GridStep step(int level) const;

  // The size of one of a level's samples, in pixels.
  Radii spacing(int level) const;

  // The radius of the sharp disc that calls for the same grid as this shape.
  double size_of(const Lens& lens, Radii radius) const;

  // Taps on samples wider than `widest_averaged` pixels leave the averaging to the resampling.
  void sample(Lens& lens, Radii radius, int level, bool turned, double widest_averaged,
              Taps& taps) const;

  bool operator==(const Grids&) const = default;

 private:
  Field field_;
  int lead_x_ = 0;  // levels in which only x is halved
  int lead_y_ = 0;
};

}  // namespace bokeh
