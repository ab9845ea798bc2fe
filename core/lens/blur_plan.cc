// The radii at which a blur moves to a lower resolution, and the planning that follows from them.
#include "lens/blur_plan.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"

namespace bokeh {
namespace {

// The radii, in pixels, at which the cross-fades to levels 1, 2, 3 and 4 are complete. Each later
// level takes over at twice the radius of the one before. Raising a value is more accurate, and
// slower.
using HandoverRadii = std::array<double, 4>;

struct Handovers {
  HandoverRadii all;     // for all channels, including luminance
  HandoverRadii colour;  // for colour, which moves first; its fades never overlap those of `all`
  double smooth;         // the radius at which BlurPlan::smoothness() reaches 1
};

// Each level takes over at the smallest radius at which it renders bright lights on black within
// 45 dB of an ideal disc, or 38 dB for draft. That radius is smaller if the source's own chroma is
// subsampled.
constexpr Handovers kNormal = {{23, 52, 90, 180}, {8, 26, 60, 140}, 26};
constexpr Handovers kNormalSubsampled = {{19, 40, 90, 180}, {3.5, 21, 48, 100}, 21};
constexpr Handovers kDraft = {{7.2, 28, 54, 110}, {3.5, 12, 31, 64}, 7.9};
constexpr Handovers kDraftSubsampled = {{7.2, 22, 46, 100}, {2.6, 7.9, 25, 56}, 7.9};

const Handovers& handovers_for(const BlurRequest& request) {
  const bool is_subsampled = request.colour == ColourDetail::half;
  if (request.quality == Quality::draft) return is_subsampled ? kDraftSubsampled : kDraft;
  return is_subsampled ? kNormalSubsampled : kNormal;
}

// A cross-fade starts at this fraction of the radius at which it ends. Raising it narrows the range
// of radii that pay for two levels, and makes the change more abrupt.
constexpr double kFadeStart = 0.92;

// Checks that no two cross-fades overlap, because a plan has taps for only two levels. Colour's
// fade to a level must end before that of all channels starts, which must end before colour's next
// fade starts. All channels must also be at level 1 before encoding at half size fades in.
constexpr bool fades_are_disjoint(const Handovers& handovers) {
  for (size_t i = 0; i < handovers.all.size(); ++i) {
    if (handovers.colour[i] > kFadeStart * handovers.all[i]) return false;
    if (i > 0 && handovers.all[i - 1] > kFadeStart * handovers.colour[i]) return false;
  }
  return handovers.all[0] <= kFadeStart * handovers.smooth;
}
static_assert(fades_are_disjoint(kNormal) && fades_are_disjoint(kNormalSubsampled));
static_assert(fades_are_disjoint(kDraft) && fades_are_disjoint(kDraftSubsampled));

// The progress of the cross-fade that ends at the radius `end`: 0 before it, and 1 after it.
double fade_progress(double radius, double end) {
  return std::clamp((radius / end - kFadeStart) / (1 - kFadeStart), 0.0, 1.0);
}

// The level for `radius`. During a cross-fade, the fractional part is the next level's weight.
double fractional_level(const HandoverRadii& radii, double radius) {
  double position = 0;
  double end = 0;
  for (size_t i = 0; i < BlurPlan::kMaxLevel; ++i) {
    end = i < radii.size() ? radii[i] : 2 * end;
    position += fade_progress(radius, end);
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
    position = fractional_level(handovers.all, size);
    colour_position = position;
    if (request.colour != ColourDetail::exact) {
      // A fringe is fine detail in the colour itself, so with one, colour stays at luminance's
      // level.
      if (request.fringe == 0) colour_position = fractional_level(handovers.colour, size);
      smoothness_ = static_cast<float>(fade_progress(size, handovers.smooth));
    }
  }
  finest_level_ = static_cast<int>(position);
  level_ = static_cast<int>(colour_position);
  fade_ = static_cast<float>(colour_position - level_);
  detail_ = colour_position > position ? static_cast<float>(finest_level_ + 1 - position) : 0;

  BOKEH_ASSERT(level_ == finest_level_ || (level_ == finest_level_ + 1 && fade_ == 0));

  // Draft moves to level 1 at such a small radius that a moving light would shimmer, unless the
  // taps at that level are also averaged over the whole sample (see Grids::sample).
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
  // Downsampling and upsampling each reach 1.5 coarse samples minus 1.5 pixels. Estimating the
  // colour of luminance detail (DetailOps::detail_colour) reads one coarse sample farther.
  const int samples = detail_ > 0 ? 4 : 3;
  reach_x_ = static_cast<int>((widest.reach_x() + samples) * size.x) - 3;
  reach_y_ = static_cast<int>((widest.reach_y() + samples) * size.y) - 3;
}

}  // namespace bokeh
