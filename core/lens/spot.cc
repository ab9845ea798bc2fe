// Feathers and clips a rasterised blur shape, and encodes it as sparse columns of taps.
#include "lens/spot.h"

#include <algorithm>
#include <cmath>

#include "base/portable_math.h"

namespace bokeh {
namespace {

// A cell up to this fraction of the brightest is treated as 0. Such values are rounding errors from
// the running sums that rasterise a shape.
constexpr double kRounding = 1e-7;

}  // namespace

void Spot::reset(Radii extent) {
  reach_x_ = static_cast<int>(std::ceil(extent.x));
  reach_y_ = static_cast<int>(std::ceil(extent.y));
  cells_.assign(index(reach_x_, reach_y_) + 1, 0.0);
}

void Spot::feather(Radii sigma) {
  feather_along(1, 0, sigma.x);
  feather_along(0, 1, sigma.y);
}

// One pass of the separable Gaussian, along the axis (step_x, step_y). It is not normalised.
void Spot::feather_along(int step_x, int step_y, double sigma) {
  const int reach = static_cast<int>(kTailSigmas * sigma);
  if (reach == 0) return;
  // The Gaussian's value at the cut-off is subtracted, so that a new tap fades in as sigma grows.
  const double last = portable_exp(-kTailSigmas * kTailSigmas / 2);
  weights_.clear();
  for (int k = -reach; k <= reach; ++k)
    weights_.push_back(portable_exp(-k * k / (2 * sigma * sigma)) - last);
  blurred_.assign(cells_.size(), 0.0);
  // Work in vertical strips of this many columns, so that the rows being summed stay in the cache.
  constexpr int kStretch = 128;
  for (int left = -reach_x_; left <= reach_x_; left += kStretch) {
    for (int y = -reach_y_; y <= reach_y_; ++y) {
      for (int k = -reach; k <= reach; ++k) {
        const int dx = k * step_x;
        const int dy = k * step_y;
        const Span run = {std::max(left, dx - reach_x_),
                          std::min(left + kStretch, reach_x_ + 1 + std::min(dx, 0))};
        if (run.empty() || std::abs(y - dy) > reach_y_) continue;
        const double weight = weights_[k + reach];
        const double* from = &cells_[index(run.begin - dx, y - dy)];
        double* to = &blurred_[index(run.begin, y)];
        for (int i = 0; i < run.size(); ++i) to[i] += weight * from[i];
      }
    }
  }
  cells_.swap(blurred_);
}

void Spot::cut(Radii centre, Radii radius) {
  for (int y = -reach_y_; y <= reach_y_; ++y) {
    for (int x = -reach_x_; x <= reach_x_; ++x) {
      const double u = (x - centre.x) / radius.x;
      const double v = (y - centre.y) / radius.y;
      const double squared = u * u + v * v;
      // With r = sqrt(squared), the signed distance to the outline in cells is about
      // (1 - r) / |grad r|, and |grad r| is slope / r.
      const double slope =
          std::sqrt(u * u / (radius.x * radius.x) + v * v / (radius.y * radius.y) + 1e-30);
      at(x, y) *= std::clamp(0.5 + (std::sqrt(squared + 1e-12) - squared) / slope, 0.0, 1.0);
    }
  }
}

// Sets negligible cells to 0, scales the rest to sum to 1, and orients them for use as taps.
void Spot::normalise(bool turned) {
  const double faintest = kRounding * *std::max_element(cells_.begin(), cells_.end());
  double energy = 0;
  lit_x_ = lit_y_ = 0;
  for (int y = -reach_y_; y <= reach_y_; ++y) {
    for (int x = -reach_x_; x <= reach_x_; ++x) {
      if (at(x, y) <= faintest) {
        at(x, y) = 0;
        continue;
      }
      energy += at(x, y);
      lit_x_ = std::max(lit_x_, std::abs(x));
      lit_y_ = std::max(lit_y_, std::abs(y));
    }
  }
  // If no cell has any light, use the identity kernel, which leaves the picture unchanged.
  if (energy == 0) energy = at(0, 0) = 1;
  for (double& cell : cells_) cell /= energy;
  faintest_ = faintest / energy;
  // The cells say where light is scattered to, but taps gather it, which is the same shape rotated
  // by 180 degrees. For a turned shape, the two rotations cancel.
  if (!turned) std::reverse(cells_.begin(), cells_.end());
}

void Spot::emit(bool turned, DirectTaps& taps) {
  normalise(turned);
  emit_with_shared_layout(*this, taps);
}

void Spot::emit(Spot& upper, Spot& lower, bool turned, ZonedTaps::Strip& strip) {
  upper.normalise(turned);
  lower.normalise(turned);
  upper.emit_with_shared_layout(lower, strip.upper);
  lower.emit_with_shared_layout(upper, strip.lower);
}

// Writes this spot's taps, with a weight at every position where it or `other` needs one. Both must
// have been normalised.
void Spot::emit_with_shared_layout(const Spot& other, DirectTaps& taps) const {
  taps.reach_x = std::max(lit_x_, other.lit_x_);
  taps.reach_y = std::max(lit_y_, other.lit_y_);
  // Columns are listed from each side inwards. A convex shape's columns then mostly grow, so their
  // differences are positive, and little precision is lost to cancellation.
  taps.columns.clear();
  taps.runs.clear();
  taps.weights.clear();
  for (int x = -taps.reach_x; x <= 0; ++x) emit_column(other, x, taps);
  for (int x = taps.reach_x; x > 0; --x) emit_column(other, x, taps);
}

// Appends column x to `taps`: as its differences from the previous column if that takes fewer
// weights, and otherwise as its own values. The weights are padded to an even number with a 0.
void Spot::emit_column(const Spot& other, int x, DirectTaps& taps) const {
  const int before = taps.columns.empty() ? x : taps.columns.back();
  const auto weight_in = [&](const Spot& spot, int y, bool as_difference) {
    const double cell = spot.cells_[index(x, y)];
    const double change = cell - spot.cells_[index(before, y)];
    return !as_difference ? cell : std::abs(change) > spot.faintest_ ? change : 0;
  };
  const auto is_needed = [&](int y, bool as_difference) {
    return weight_in(*this, y, as_difference) != 0 || weight_in(other, y, as_difference) != 0;
  };
  int saved = 0;
  for (int y = -taps.reach_y; y <= taps.reach_y; ++y)
    saved += (is_needed(y, false) ? 1 : 0) - (is_needed(y, true) ? 1 : 0);
  const bool continues = before != x && saved > 0;

  const size_t start = taps.weights.size();
  for (int y = -taps.reach_y; y <= taps.reach_y; ++y) {
    if (is_needed(y, continues))
      taps.weights.push_back(
          {y + taps.reach_y, static_cast<float>(weight_in(*this, y, continues))});
  }
  if (taps.weights.size() % 2 != 0) taps.weights.emplace_back();
  taps.runs.push_back({static_cast<int>(taps.weights.size() - start) / 2, continues});
  taps.columns.push_back(x);
}

}  // namespace bokeh
