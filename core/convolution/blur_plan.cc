#include "convolution/blur_plan.h"

#include <algorithm>
#include <cmath>

namespace bokeh {
namespace {

// The radii at which each level has wholly taken over; beyond the last they double.
struct Ladder {
  double colour;  // level 1, for colour only
  std::array<double, 4> levels;
};

// As early as keeps the default disc's light within 1.25 radius + 2 pixels, to 0.0003.
constexpr Ladder kNormal = {3.3, {12, 40, 100, 220}};
constexpr Ladder kDraft = {2.2, {5, 16, 40, 96}};

// A fade starts at this share of the radius where it ends.
constexpr double kFadeStart = 0.92;

double share_past(double radius, double end) {
  return std::clamp((radius / end - kFadeStart) / (1 - kFadeStart), 0.0, 1.0);
}

// The level, with the share of the next as its fraction.
double position_on(const Ladder& ladder, double radius) {
  double position = 0;
  double end = 0;
  for (size_t i = 0; i < BlurPlan::kMaxLevel; ++i) {
    end = i < ladder.levels.size() ? ladder.levels[i] : 2 * end;
    position += share_past(radius, end);
  }
  return position;
}

// How often `ratio` can be halved and stay at least 1. The margin keeps a ratio of exactly 2 from
// flickering with the rounding of an animated radius.
int halvings_in(double ratio) { return std::max(0, std::ilogb(ratio * (1 + 1e-9))); }

}  // namespace

void BlurPlan::update(Lens& lens, const BlurRequest& request) {
  if (request == request_ && lens.revision() == lens_revision_) return;
  lens_revision_ = 0;
  const Radii radius = request.radius;
  lead_x_ = halvings_in(radius.x / radius.y);
  lead_y_ = halvings_in(radius.y / radius.x);

  double position = 0;
  detail_ = 0;
  if (request.quality != Quality::exact) {
    const Ladder& ladder = request.quality == Quality::draft ? kDraft : kNormal;
    // A shape that reaches farther than the disc costs more, and a round one is softer too.
    constexpr double kReachOfDisc = 1.15;
    const double size = std::ldexp(std::min(radius.x, radius.y), lead_x_ + lead_y_) *
                        std::sqrt(std::max(1.0, lens.reach() / kReachOfDisc));
    position = position_on(ladder, size);
    const double colour_position = share_past(size, ladder.colour);
    if (request.may_coarsen_colour && colour_position > position) {
      detail_ = static_cast<float>(1 - position);
      position = colour_position;
    }
  }
  level_ = static_cast<int>(position);
  fade_ = static_cast<float>(position - level_);

  const auto sample = [&](int level, Taps& taps) {
    lens.sample(radius.scaled(1 / spacing(level).x, 1 / spacing(level).y), request.turned, taps);
  };
  sample(level_, taps_[0]);
  if (fade_ > 0) sample(level_ + 1, taps_[1]);
  if (detail_ > 0) sample(0, taps_[2]);
  measure_reach();
  request_ = request;
  lens_revision_ = lens.revision();
}

GridStep BlurPlan::step(int level) const {
  return {{.halved = level > lead_y_}, {.halved = level > lead_x_}};
}

Radii BlurPlan::spacing(int level) const {
  return {std::ldexp(1.0, std::max(0, level - lead_y_)),
          std::ldexp(1.0, std::max(0, level - lead_x_))};
}

void BlurPlan::measure_reach() {
  const Taps& widest = fade_ > 0 ? coarser_taps() : taps();
  const Radii size = spacing(fade_ > 0 ? level_ + 1 : level_);
  // Reducing and enlarging each reach one and a half coarse samples, less as many pixels.
  reach_x_ = static_cast<int>((widest.reach_x + 3) * size.x) - 3;
  reach_y_ = static_cast<int>((widest.reach_y + 3) * size.y) - 3;
}

}  // namespace bokeh
