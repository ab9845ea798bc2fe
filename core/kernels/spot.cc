#include "kernels/spot.h"

#include <algorithm>
#include <cmath>

#include "base/portable_math.h"

namespace bokeh {
namespace {

// Of the brightest cell. Anything less is left over from running sums.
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

void Spot::feather_along(int step_x, int step_y, double sigma) {
  const int reach = static_cast<int>(kTailSigmas * sigma);
  if (reach == 0) return;
  // Lowered to end at 0, so that a tap fades in as sigma grows.
  const double last = portable_exp(-kTailSigmas * kTailSigmas / 2);
  weights_.clear();
  for (int k = -reach; k <= reach; ++k)
    weights_.push_back(portable_exp(-k * k / (2 * sigma * sigma)) - last);
  blurred_.assign(cells_.size(), 0.0);
  // A stretch of a column of rows at a time, so that all that it sums stays in the cache.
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

void Spot::emit(bool turned, DirectTaps& taps) {
  const double faintest = kRounding * *std::max_element(cells_.begin(), cells_.end());
  double energy = 0;
  taps.reach_x = taps.reach_y = 0;
  for (int y = -reach_y_; y <= reach_y_; ++y) {
    for (int x = -reach_x_; x <= reach_x_; ++x) {
      if (at(x, y) <= faintest) {
        at(x, y) = 0;
        continue;
      }
      energy += at(x, y);
      taps.reach_x = std::max(taps.reach_x, std::abs(x));
      taps.reach_y = std::max(taps.reach_y, std::abs(y));
    }
  }
  // A shape that fell between the samples leaves the picture as it is.
  if (energy == 0) energy = at(0, 0) = 1;
  for (double& cell : cells_) cell /= energy;
  // A pixel gathers from the side opposite to the one that light spreads to.
  if (!turned) std::reverse(cells_.begin(), cells_.end());

  // From each side inwards, so that a convex shape's columns mostly grow and little cancels.
  taps.columns.clear();
  taps.runs.clear();
  taps.weights.clear();
  for (int x = -taps.reach_x; x <= 0; ++x) emit_column(x, faintest / energy, taps);
  for (int x = taps.reach_x; x > 0; --x) emit_column(x, faintest / energy, taps);
}

void Spot::emit_column(int x, double faintest, DirectTaps& taps) {
  const int before = taps.columns.empty() ? x : taps.columns.back();
  const auto change = [&](int y) {
    const double difference = at(x, y) - at(before, y);
    return std::abs(difference) > faintest ? difference : 0;
  };
  int saved = 0;
  for (int y = -taps.reach_y; y <= taps.reach_y; ++y)
    saved += (at(x, y) != 0 ? 1 : 0) - (change(y) != 0 ? 1 : 0);
  const bool continues = before != x && saved > 0;

  const size_t start = taps.weights.size();
  for (int y = -taps.reach_y; y <= taps.reach_y; ++y) {
    const double weight = continues ? change(y) : at(x, y);
    if (weight != 0) taps.weights.push_back({y + taps.reach_y, static_cast<float>(weight)});
  }
  if (taps.weights.size() % 2 != 0) taps.weights.emplace_back();
  taps.runs.push_back({static_cast<int>(taps.weights.size() - start) / 2, continues});
  taps.columns.push_back(x);
}

}  // namespace bokeh
