// The polygonal blur shape of an iris diaphragm (the `blades` and `roundness` options).
#pragma once

#include <array>
#include <complex>

#include "lens/spot.h"

namespace bokeh {

// The outline of an iris's opening: a regular polygon, whose sides may bulge, with a corner at the
// top. It has the area of the unit disc, so its coordinates are in units of the blur radius.
class Iris {
 public:
  static constexpr int kMinBlades = 3;
  static constexpr int kMaxBlades = 16;

  Iris() = default;
  // `roundness` runs from 0 for straight sides to 1 for a circle.
  Iris(int blades, double roundness);

  // The distance from the centre to a corner, in radii.
  double reach() const { return std::abs(outline_[0].imag()); }

  // Rasterises the iris at `radius`, in samples: sets each cell of `spot`, which must be all zeros,
  // to its exact coverage, 0 to 1. `turn` is cos(t) + i sin(t), for a clockwise rotation by t.
  void draw(Radii radius, std::complex<double> turn, Spot& spot) const;

 private:
  // The most vertices in the outline. With this many, the chords of a circle of radius 1024 stay
  // within 0.1 pixel of it.
  static constexpr int kMaxPoints = 240;

  std::array<std::complex<double>, kMaxPoints> outline_{};  // clockwise; x + iy, with y down
  int points_ = 0;
};

}  // namespace bokeh
