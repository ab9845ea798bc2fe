// A partly covered pixel already holds some of the sharp background. Mixing the blurred one into it
// would count the background twice, so the one is swapped for the other.
#if defined(BOKEH_SOFT_EDGE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_SOFT_EDGE_INL_H
#undef BOKEH_SOFT_EDGE_INL_H
#else
#define BOKEH_SOFT_EDGE_INL_H
#endif

#include "colour/luminance-inl.h"
#include "colour/unmix-inl.h"
#include "matte/tuning.h"
#include "rows/row.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

using namespace matte_tuning;

HWY_INLINE Mask is_grey(Vec matte) { return hn::And(matte > splat(0), matte < splat(1)); }

HWY_INLINE Vec eighth_power(Vec value) {
  const Vec square = value * value;
  return square * square * (square * square);
}

// The subject's and the background's colours, from the neighbours that are most purely each.
template <size_t kChannels>
struct Sides {
  Pixel<kChannels> subject;
  Pixel<kChannels> background;
  Vec contrast;         // of the matte
  Vec subject_peak;     // of the wholly covered neighbours, or at least the darkest neighbour's
  Vec background_peak;  // of the neighbours, each times how open it is
};

template <size_t kChannels>
HWY_INLINE Sides<kChannels> survey_sides(const Window& light, const Window& matte, ptrdiff_t x,
                                         const Pixel<kChannels>& blurred) {
  // Where no neighbour is really open, as in a matte that is not quite white, the blurred
  // background stands for the sharp one, and the swap changes nothing.
  constexpr float kBlurredWeight = 1e-4F;
  constexpr float kOwnWeight = 1e-9F;
  Vec subject_weight = splat(kOwnWeight);
  Vec background_weight = splat(kBlurredWeight);
  Pixel<kChannels> subject = times(load_pixel<kChannels>(light[0], x), subject_weight);
  Pixel<kChannels> background = times(blurred, background_weight);
  Vec least = splat(1);
  Vec most = splat(0);
  Vec darkest = peak_of(load_pixel<kChannels>(light[0], x));
  Vec subject_peak = splat(0);
  Vec background_peak = splat(0);
#pragma GCC unroll 25
  for (int i = 0; i < 25; ++i) {
    const int dx = i % 5 - 2;
    const int dy = i / 5 - 2;
    if (dx * dx + dy * dy > 5) continue;
    const Vec nearness = splat(1.0F / static_cast<float>(1 + dx * dx + dy * dy));
    const Vec cover = load(matte[dy][0] + x + dx);
    const Pixel<kChannels> pixel = load_pixel<kChannels>(light[dy], x + dx);
    const Vec as_subject = eighth_power(cover) * nearness;
    const Vec as_background = eighth_power(splat(1) - cover) * nearness;
    add_product(subject, pixel, as_subject);
    add_product(background, pixel, as_background);
    subject_weight = subject_weight + as_subject;
    background_weight = background_weight + as_background;
    least = hn::Min(least, cover);
    most = hn::Max(most, cover);
    darkest = hn::Min(darkest, peak_of(pixel));
    subject_peak = hn::Max(subject_peak, peak_of(pixel) * ramp(cover, 1 - kAllButWhite / 2, 1));
    background_peak = hn::Max(background_peak, peak_of(pixel) * (splat(1) - cover));
  }
  return {times(subject, splat(1) / subject_weight),
          times(background, splat(1) / background_weight), most - least,
          hn::Max(subject_peak, darkest), background_peak};
}

template <size_t kChannels>
HWY_INLINE Pixel<kChannels> swap_background(const Window& light, const Window& matte, ptrdiff_t x,
                                            const Pixel<kChannels>& blurred, float white,
                                            Unmixing unmixing) {
  const Sides<kChannels> sides = survey_sides(light, matte, x, blurred);
  const Pixel<kChannels> own = load_pixel<kChannels>(light[0], x);
  const Vec cover = load(matte[0][0] + x);
  const Vec claimed = splat(1) - cover;

  // A dark pixel cannot be open to much of a bright sky, whatever its matte says.
  Vec own_sum = splat(1e-9F);
  Vec held_sum = splat(1e-9F);
  for (size_t c = 0; c < (kChannels < 3 ? 1 : 3); ++c) {
    own_sum = hn::Abs(own[c]) + own_sum;
    held_sum = hn::MulAdd(hn::Abs(sides.background[c]), claimed, held_sum);
  }
  const Vec open = claimed * mix(at_most(own_sum / held_sum, 1), splat(1),
                                 ramp(claimed, 2 * kAllButWhite, 6 * kAllButWhite));

  // A wide feather is no outline but a fade that someone drew, unless it is all but white.
  const Vec is_outline =
      hn::Max(ramp(sides.contrast, unmixing.outline_contrast / 2, unmixing.outline_contrast),
              ramp(claimed, 2.5F * kAllButWhite, 0.8F * kAllButWhite));

  const Vec closed = splat(1) - open;
  Pixel<kChannels> subject = light_from<kChannels>(
      {sides.background, open}, {sides.subject, closed}, splat(unmixing.subject_variance), own);
  for (size_t c = 0; c < kChannels; ++c) subject[c] = own[c] - subject[c];

  // A lamp that shows between hairs must not stay on them as a spark.
  const Vec brightest = closed * at_least(sides.subject_peak, kBrightestBeforeLamp * white);
  const Vec dimmed = mix(splat(1), at_most(brightest / at_least(peak_of(subject), 1e-9F), 1),
                         ramp(sides.background_peak, white / 2, white));
  Pixel<kChannels> result;
  for (size_t c = 0; c < kChannels; ++c) {
    const bool is_alpha = kChannels % 2 == 0 && c == kChannels - 1;
    const Vec least = at_most(hn::Min(own[c], blurred[c]), 0);
    const Vec swapped =
        hn::MulAdd(open, blurred[c], hn::Max(is_alpha ? subject[c] : subject[c] * dimmed, least));
    result[c] = mix(mix(own[c], blurred[c], claimed), swapped, is_outline);
  }
  return result;
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
