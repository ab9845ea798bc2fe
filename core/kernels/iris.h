#pragma once

#include <array>
#include <complex>

#include "kernels/spot.h"

namespace bokeh {

// The opening of an iris, scaled to the area of the unit disc, with a corner up.
class Iris {
 public:
  static constexpr int kMinBlades = 3;
  static constexpr int kMaxBlades = 16;

  Iris() = default;
  Iris(int blades, double roundness);

  // The distance from the centre to a corner.
  double reach() const { return std::abs(outline_[0].imag()); }

  // Gives each cell of a cleared spot the exact area that the iris covers of it. `turn` is the
  // phasor of the clockwise rotation.
  void draw(Radii radius, std::complex<double> turn, Spot& spot) const;

 private:
  // Enough that the chords of a circle of radius 1024 stay within 0.1 pixel of it.
  static constexpr int kMaxPoints = 240;

  std::array<std::complex<double>, kMaxPoints> outline_{};  // x + iy, y down
  int points_ = 0;
};

}  // namespace bokeh
