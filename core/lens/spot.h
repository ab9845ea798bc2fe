// A rasterised blur shape, and its conversion to DirectTaps.
#pragma once

#include <cstddef>
#include <vector>

#include "lens/taps.h"

namespace bokeh {

// A point spread function: a small image, centred on (0, 0), of where one point's light lands. Its
// pixels are called cells. It is used for the shapes that are not separable: polygons, aperture
// pictures and cat's eyes. The cells may have any scale, as emit() normalises them.
class Spot {
 public:
  // Sets all cells to 0, with room for light up to `extent` cells from the centre.
  void reset(Radii extent);

  // The cells run from -reach to reach along each axis.
  int reach_x() const { return reach_x_; }
  int reach_y() const { return reach_y_; }
  double& at(int x, int y) { return cells_[index(x, y)]; }

  // Where feather() cuts off its Gaussian, in standard deviations.
  static constexpr double kTailSigmas = 3;

  // Blurs the cells with a Gaussian of standard deviation `sigma`, in cells. Light that would leave
  // the image is lost, so the extent given to reset() must include kTailSigmas * sigma.
  void feather(Radii sigma);

  // Multiplies the cells by the anti-aliased coverage of an ellipse, whose `centre` and `radius`
  // are in cells.
  void cut(Radii centre, Radii radius);

  // Converts the spot to taps that sum to 1. `turned` rotates the shape by 180 degrees. This
  // overwrites the cells, so the spot must be drawn again before further use.
  void emit(bool turned, DirectTaps& taps);

  // Converts two spots of the same extent likewise. Their taps get the same layout, so that they
  // can be interpolated weight by weight.
  static void emit(Spot& upper, Spot& lower, bool turned, ZonedTaps::Strip& strip);

 private:
  size_t index(int x, int y) const {
    return static_cast<size_t>(y + reach_y_) * (2 * reach_x_ + 1) + (x + reach_x_);
  }
  void feather_along(int step_x, int step_y, double sigma);
  void normalise(bool turned);
  void emit_with_shared_layout(const Spot& other, DirectTaps& taps) const;
  void emit_column(const Spot& other, int x, DirectTaps& taps) const;

  int reach_x_ = 0;
  int reach_y_ = 0;
  // Set by normalise(): how far the nonzero cells reach from the centre, and the magnitude up to
  // which a value counts as rounding error.
  int lit_x_ = 0;
  int lit_y_ = 0;
  double faintest_ = 0;
  std::vector<double> cells_;
  std::vector<double> blurred_;  // scratch for feather(): its output
  std::vector<double> weights_;  // scratch for feather(): the Gaussian's taps
};

}  // namespace bokeh
