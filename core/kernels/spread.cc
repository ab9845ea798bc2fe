#include "kernels/spread.h"

#include <algorithm>
#include <cmath>

#include "kernels/portable_math.h"

namespace bokeh {

void Spread::reset(Radii extent) {
  reach_x_ = static_cast<int>(std::ceil(extent.x));
  reach_y_ = static_cast<int>(std::ceil(extent.y));
  cells_.assign(index(reach_x_, reach_y_) + 1, 0.0);
}

void Spread::feather(Radii sigma) {
  feather_along(1, 0, sigma.x);
  feather_along(0, 1, sigma.y);
}

void Spread::feather_along(int step_x, int step_y, double sigma) {
  const int reach = static_cast<int>(kTailSigmas * sigma);
  if (reach == 0) return;
  // Lowered to end at 0, so that a tap fades in as sigma grows.
  const double last = portable_exp(-kTailSigmas * kTailSigmas / 2);
  blurred_.assign(cells_.size(), 0.0);
  for (int k = -reach; k <= reach; ++k) {
    const double weight = portable_exp(-k * k / (2 * sigma * sigma)) - last;
    const int dx = k * step_x;
    const int dy = k * step_y;
    for (int y = -reach_y_ + std::max(dy, 0); y <= reach_y_ + std::min(dy, 0); ++y) {
      for (int x = -reach_x_ + std::max(dx, 0); x <= reach_x_ + std::min(dx, 0); ++x) {
        blurred_[index(x, y)] += weight * cells_[index(x - dx, y - dy)];
      }
    }
  }
  cells_.swap(blurred_);
}

void Spread::emit(bool turned, Taps& taps) const {
  // Anything fainter is rounding left over from running sums.
  const double faintest = 1e-7 * *std::max_element(cells_.begin(), cells_.end());
  const auto light = [&](int x, int y) {
    const double value = cells_[index(x, y)];
    return value > faintest ? value : 0.0;
  };

  double energy = 0;
  taps.form = Taps::Form::direct;
  taps.reach_x = taps.reach_y = 0;
  for (int y = -reach_y_; y <= reach_y_; ++y) {
    for (int x = -reach_x_; x <= reach_x_; ++x) {
      if (light(x, y) == 0) continue;
      energy += light(x, y);
      taps.reach_x = std::max(taps.reach_x, std::abs(x));
      taps.reach_y = std::max(taps.reach_y, std::abs(y));
    }
  }

  const int rows = 2 * taps.reach_y + 1;
  const int columns = 2 * taps.reach_x + 1;
  taps.strips.assign((columns + Taps::kStripColumns - 1) / Taps::kStripColumns, {});
  taps.weights.assign(static_cast<size_t>(rows) * taps.pitch(), 0.0F);
  // A pixel gathers from the side opposite to the one that light spreads to.
  const int direction = turned ? 1 : -1;
  for (int j = 0; j < rows; ++j) {
    for (int i = 0; i < columns; ++i) {
      // A shape that fell between the samples leaves the picture as it is.
      const double weight =
          energy == 0
              ? 1
              : light(direction * (i - taps.reach_x), direction * (j - taps.reach_y)) / energy;
      if (weight == 0) continue;
      taps.weights[static_cast<size_t>(j) * taps.pitch() + i] = static_cast<float>(weight);
      Taps::Strip& strip = taps.strips[i / Taps::kStripColumns];
      if (strip.end_row == 0) strip.first_row = j;
      strip.end_row = j + 1;
    }
  }
}

}  // namespace bokeh
