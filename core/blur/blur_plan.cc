#include "blur/blur_plan.h"

#include <algorithm>
#include <cmath>

#include "base/assert.h"

namespace bokeh {
namespace {

// The radii at which levels 1, 2, 3 and 4 have wholly taken over; beyond the last they double.
using HandoverRadii = std::array<double, 4>;

struct Handovers {
  HandoverRadii all;
  HandoverRadii colour;  // one level ahead for much of the way, and never fading at the same time
  double smooth;         // the same for BlurPlan::smoothness()
};

// Each grid takes over as soon as it keeps bright lights on black within 45 dB of an ideal disc,
// or 38 for draft. That is sooner where the picture's own chroma is at half size.
constexpr Handovers kNormal = {{23, 52, 90, 180}, {8, 26, 60, 140}, 26};
constexpr Handovers kNormalSubsampled = {{19, 40, 90, 180}, {3.5, 21, 48, 100}, 21};
constexpr Handovers kDraft = {{7.2, 28, 54, 110}, {3.5, 12, 31, 64}, 7.9};
constexpr Handovers kDraftSubsampled = {{7.2, 22, 46, 100}, {2.6, 7.9, 25, 56}, 7.9};

const Handovers& handovers_for(const BlurRequest& request) {
  const bool is_subsampled = request.colour == ColourDetail::half;
  if (request.quality == Quality::draft) return is_subsampled ? kDraftSubsampled : kDraft;
  return is_subsampled ? kNormalSubsampled : kNormal;
}

// A fade starts at this share of the radius where it ends.
constexpr double kFadeStart = 0.92;

// A plan has taps for two grids. So colour's fade must end before that of all channels starts, and
// that one before colour's next. Encoding at half size needs every channel to be there already.
constexpr bool keeps_margins(const Handovers& handovers) {
  for (size_t i = 0; i < handovers.all.size(); ++i) {
    if (handovers.colour[i] > kFadeStart * handovers.all[i]) return false;
    if (i > 0 && handovers.all[i - 1] > kFadeStart * handovers.colour[i]) return false;
  }
  return handovers.all[0] <= kFadeStart * handovers.smooth;
}
static_assert(keeps_margins(kNormal) && keeps_margins(kNormalSubsampled));
static_assert(keeps_margins(kDraft) && keeps_margins(kDraftSubsampled));

double share_past(double radius, double end) {
  return std::clamp((radius / end - kFadeStart) / (1 - kFadeStart), 0.0, 1.0);
}

// The level, with the share of the next as its fraction.
double position_on(const HandoverRadii& radii, double radius) {
  double position = 0;
  double end = 0;
  for (size_t i = 0; i < BlurPlan::kMaxLevel; ++i) {
    end = i < radii.size() ? radii[i] : 2 * end;
    position += share_past(radius, end);
  }
  return position;
}

}  // namespace

void BlurPlan::update(Lens& lens, const BlurRequest& request) {
  if (request == request_ && lens.revision() == lens_revision_) return;
  lens_revision_ = 0;
  const Radii radius = request.radius;
  grids_ = Grids(radius, request.field);

  double position = 0;
  double colour_position = 0;
  smoothness_ = 0;
  if (request.quality != Quality::exact) {
    const Handovers& handovers = handovers_for(request);
    const double size = grids_.size_of(lens, radius);
    position = position_on(handovers.all, size);
    colour_position = position;
    if (request.colour != ColourDetail::exact) {
      // A fringe is colour's own detail.
      if (request.fringe == 0) colour_position = position_on(handovers.colour, size);
      smoothness_ = static_cast<float>(share_past(size, handovers.smooth));
    }
  }
  finest_level_ = static_cast<int>(position);
  level_ = static_cast<int>(colour_position);
  fade_ = static_cast<float>(colour_position - level_);
  detail_ = colour_position > position ? static_cast<float>(finest_level_ + 1 - position) : 0;

  BOKEH_ASSERT(level_ == finest_level_ || (level_ == finest_level_ + 1 && fade_ == 0));

  // Draft reaches level 1 so soon that a moving light would shimmer unless its taps there were
  // averaged over the whole sample.
  const double widest_averaged = request.quality == Quality::draft ? 2 : 1;
  const auto sample = [&](int level, ChannelTaps& taps) {
    const auto sample_scaled = [&](double scale, Taps& own) {
      grids_.sample(lens, radius.scaled(scale, scale), level, false, widest_averaged, own);
    };
    sample_scaled(1, taps.green);
    taps.has_fringe = request.fringe != 0;
    if (!taps.has_fringe) return;
    sample_scaled(1 - request.fringe, taps.red);
    sample_scaled(1 + request.fringe, taps.blue);
  };
  sample(level_, taps_[0]);
  if (fade_ > 0) sample(level_ + 1, taps_[1]);
  if (finest_level_ < level_) sample(finest_level_, taps_[1]);
  measure_reach();
  request_ = request;
  lens_revision_ = lens.revision();
}

void BlurPlan::measure_reach() {
  const ChannelTaps& widest = fade_ > 0 ? other_taps() : taps();
  const Radii size = spacing(fade_ > 0 ? level_ + 1 : level_);
  // Reducing and enlarging each reach one and a half coarse samples, less as many pixels. The
  // colour of detail looks one farther.
  const int samples = detail_ > 0 ? 4 : 3;
  reach_x_ = static_cast<int>((widest.reach_x() + samples) * size.x) - 3;
  reach_y_ = static_cast<int>((widest.reach_y() + samples) * size.y) - 3;
}

}  // namespace bokeh
