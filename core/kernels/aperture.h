#pragma once

#include <complex>
#include <span>
#include <vector>

#include "kernels/spot.h"

namespace bokeh {

// A picture of an aperture, centred, with its longer side from -1 to 1.
class Aperture {
 public:
  // Larger pictures should be scaled down first: this is already more than the taps can show.
  static constexpr int kFinestSide = 1024;

  // `transmission` is row after row, 0 to 1. `aspect` is the picture's width over its height.
  Aperture(std::span<const float> transmission, int width, double aspect);

  // The distance from the centre to the farthest light.
  double reach() const { return reach_; }

  // Gives each cell of a spot the light that falls in it. `turn` is the phasor of the clockwise
  // rotation.
  void draw(Radii radius, std::complex<double> turn, Spot& spot) const;

 private:
  // The light above and to the left of a point.
  double light_up_to(double x, double y) const;

  int width_;
  int height_;
  Radii half_size_;
  double reach_ = 0;
  std::vector<double> sums_;  // a summed-area table, one wider and higher than the picture
};

}  // namespace bokeh
