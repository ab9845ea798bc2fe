// Builds the position-dependent taps for cat's-eye bokeh.
#include "lens/barrel.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bokeh {
namespace {

// How far the clipping disc moves from one lattice node to the next, at most, in radii. This is
// about the width of a rim, so a blend of two nodes looks like one shape. Raising it gives fewer
// nodes, but the blend starts to show two outlines.
constexpr double kShiftBetweenNodes = 0.2;

// At the picture's centre, the clipping disc is large enough to leave a soft rim or a polygon's
// corners whole. It shrinks linearly as its offset grows, and has the blur's own radius from this
// offset on, in radii.
constexpr double kShiftOfFullCut = 0.3;

// The number of lattice intervals along an axis on which the clipping disc's offset runs from
// `shift` to -`shift` radii. It is even, so that a node lies at the centre.
int intervals_for(double shift) {
  return 2 * static_cast<int>(std::ceil(shift / kShiftBetweenNodes));
}

}  // namespace

double Barrel::spots_for(double catseye) {
  return 1.0 * intervals_for(catseye) * intervals_for(catseye) + 1;
}

void Barrel::sample(const Spot& whole, Radii radius, double reach, double catseye,
                    const Field& field, bool turned, ZonedTaps& taps) {
  const double diagonal = std::sqrt(1 + field.aspect * field.aspect);
  // The clipping disc's offset at the top left corner, in radii. Its length is `catseye`.
  const Radii corner = {catseye * field.aspect / diagonal, catseye / diagonal};
  const auto spacing_along = [](double size, double shift) {
    return std::max(1, static_cast<int>(std::ceil(size / intervals_for(shift))));
  };
  taps.spacing_x = spacing_along(field.size.x, corner.x);
  taps.spacing_y = spacing_along(field.size.y, corner.y);
  taps.across = static_cast<int>(std::ceil(field.size.x / taps.spacing_x)) + 1;
  taps.down = static_cast<int>(std::ceil(field.size.y / taps.spacing_y)) + 1;

  const auto cut_at = [&](int column, int row, Spot& spot) {
    // Runs from 1 at the picture's start to -1 at its end. The last node may lie beyond the end.
    const auto inwards = [](int sample, double size) {
      return std::clamp(1 - (2 * sample + 1) / size, -1.25, 1.25);
    };
    const Radii shift = corner.scaled(inwards(column * taps.spacing_x, field.size.x),
                                      inwards(row * taps.spacing_y, field.size.y));
    const double open =
        std::max(0.0, 1 - std::sqrt(shift.x * shift.x + shift.y * shift.y) / kShiftOfFullCut);
    const double size = 1 + (reach - 1) * open;
    spot = whole;
    spot.cut(radius.scaled(shift.x, shift.y), radius.scaled(size, size));
  };
  taps.strips.resize(
      std::max(taps.strips.size(), static_cast<size_t>(taps.across) * (taps.down - 1)));
  taps.reach_x = taps.reach_y = 0;
  taps.most_weights = 0;
  for (int i = 0; i < taps.across * (taps.down - 1); ++i) {
    cut_at(i % taps.across, i / taps.across, upper_);
    cut_at(i % taps.across, i / taps.across + 1, lower_);
    Spot::emit(upper_, lower_, turned, taps.strips[i]);
    const DirectTaps& made = taps.strips[i].upper;
    taps.reach_x = std::max(taps.reach_x, made.reach_x);
    taps.reach_y = std::max(taps.reach_y, made.reach_y);
    taps.most_weights = std::max(taps.most_weights, made.weights.size());
  }
  taps.columns.resize(2 * taps.reach_x + 1);
  std::iota(taps.columns.begin(), taps.columns.end(), -taps.reach_x);
}

}  // namespace bokeh
