#pragma once

#include <cstddef>
#include <vector>

#include "kernels/taps.h"

namespace bokeh {

// Where a point's light lands, pixel by pixel: the form of a shape that is not round.
class Spot {
 public:
  // Clears it, with room for light up to `extent` from the centre.
  void reset(Radii extent);

  int reach_x() const { return reach_x_; }
  int reach_y() const { return reach_y_; }
  double& at(int x, int y) { return cells_[index(x, y)]; }

  // Blurs by a Gaussian. Light that would leave the extent is lost, so reset() must allow
  // kTailSigmas for it.
  static constexpr double kTailSigmas = 3;
  void feather(Radii sigma);

  // Keeps what lies within an ellipse with this centre, to the nearest fraction of a cell.
  void cut(Radii centre, Radii radius);

  // With `turned`, the taps of the shape turned by 180 degrees. The cells are used up.
  void emit(bool turned, DirectTaps& taps);

  // The same for two spots of one extent, with their weights in the same places.
  static void emit(Spot& upper, Spot& lower, bool turned, ZonedTaps::Strip& strip);

 private:
  size_t index(int x, int y) const {
    return static_cast<size_t>(y + reach_y_) * (2 * reach_x_ + 1) + (x + reach_x_);
  }
  void feather_along(int step_x, int step_y, double sigma);
  void normalise(bool turned);
  void emit_like(const Spot& other, DirectTaps& taps) const;
  void emit_column(const Spot& other, int x, DirectTaps& taps) const;

  int reach_x_ = 0;
  int reach_y_ = 0;
  int lit_x_ = 0;  // how far the light reaches, once it is normalised
  int lit_y_ = 0;
  double faintest_ = 0;
  std::vector<double> cells_;
  std::vector<double> blurred_;
  std::vector<double> weights_;
};

}  // namespace bokeh
