// A blur shape that the user supplies as a picture of the lens's aperture.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "lens/spot.h"

namespace bokeh {

// A picture of an aperture, which can be rasterised at any size and rotation. Its coordinates are
// in units of the blur radius: the picture is centred on 0, and its longer side runs from -1 to 1.
class Aperture {
 public:
  // Callers should downsample a picture to at most this many pixels a side, which is already more
  // detail than the convolution's taps can show.
  static constexpr int kFinestSide = 1024;

  // `transmission` is the fraction of light that each pixel lets through, 0 to 1, in row-major
  // order with `width` pixels a row. `aspect` is the picture's displayed width over its height.
  // Throws if every pixel is 0.
  Aperture(std::span<const float> transmission, int width, double aspect);

  // The distance from the centre to the farthest corner of a pixel that transmits light, in radii.
  double reach() const { return reach_; }

  // Rasterises the aperture at `radius`, in samples: sets each cell of `spot` to the transmission
  // integrated over that cell. `turn` is cos(t) + i sin(t), for a clockwise rotation by t.
  void draw(Radii radius, std::complex<double> turn, Spot& spot) const;

 private:
  // The transmission integrated over everything above and to the left of (x, y), which is in radii.
  // This is a bilinear lookup in the summed-area table.
  double integral_up_to(double x, double y) const;

  int width_;
  int height_;
  Radii half_size_;  // half of the picture's width and height, in radii
  double reach_ = 0;
  std::vector<double> sums_;  // a summed-area table, with one more row and column than the picture
};

}  // namespace bokeh
