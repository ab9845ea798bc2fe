// Composites the soft edge of a subject over a blurred background.
//
// A partly covered pixel already holds some of the sharp background. Cross-fading it with the
// blurred background would count the background twice. So the pixel is unmixed: the sharp
// background's part is estimated and subtracted, and the blurred background is added in its place.
#if defined(BOKEH_SOFT_EDGE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_SOFT_EDGE_INL_H
#undef BOKEH_SOFT_EDGE_INL_H
#else
#define BOKEH_SOFT_EDGE_INL_H
#endif

#include "passes/matte/tuning.h"
#include "picture/luminance-inl.h"
#include "picture/unmix-inl.h"
#include "rows/row.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

using namespace matte_tuning;

HWY_INLINE Mask is_grey(Vec matte) { return hn::And(matte > splat(0), matte < splat(1)); }

HWY_INLINE Vec eighth_power(Vec value) {
  const Vec square = value * value;
  return square * square * (square * square);
}

// Estimates for the two sides of the outline at one pixel. The colours are means of the neighbours,
// weighted towards those that are most purely subject or background. A pixel's peak is its largest
// colour channel.
template <size_t kChannels>
struct Sides {
  Pixel<kChannels> subject;
  Pixel<kChannels> background;
  Vec contrast;         // the neighbours' greatest alpha minus their least
  Vec subject_peak;     // the greatest peak of an opaque neighbour; at least the darkest peak
  Vec background_peak;  // the greatest peak * (1 - alpha) of any neighbour
};

// Looks at the 5x5 pixels around column x, without the corners. `blurred` is the blurred background
// at that pixel.
template <size_t kChannels>
HWY_INLINE Sides<kChannels> estimate_sides(const Window& light, const Window& matte, ptrdiff_t x,
                                           const Pixel<kChannels>& blurred) {
  // Where no neighbour shows much background, as inside a matte that is not quite white, the
  // blurred background stands in for the sharp one. Swapping the two then changes nothing.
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
    const Vec coverage = load(matte[dy][0] + x + dx);
    const Pixel<kChannels> pixel = load_pixel<kChannels>(light[dy], x + dx);
    const Vec as_subject = eighth_power(coverage) * nearness;
    const Vec as_background = eighth_power(splat(1) - coverage) * nearness;
    add_product(subject, pixel, as_subject);
    add_product(background, pixel, as_background);
    subject_weight = subject_weight + as_subject;
    background_weight = background_weight + as_background;
    least = hn::Min(least, coverage);
    most = hn::Max(most, coverage);
    darkest = hn::Min(darkest, peak_of(pixel));
    subject_peak =
        hn::Max(subject_peak, peak_of(pixel) * ramp(coverage, 1 - kNearlyOpaqueMargin / 2, 1));
    background_peak = hn::Max(background_peak, peak_of(pixel) * (splat(1) - coverage));
  }
  return {times(subject, splat(1) / subject_weight),
          times(background, splat(1) / background_weight), most - least,
          hn::Max(subject_peak, darkest), background_peak};
}

// Returns the light of the pixel at column x, with the sharp background in it replaced by
// `blurred`. `white` is the light of diffuse white.
template <size_t kChannels>
HWY_INLINE Pixel<kChannels> swap_background(const Window& light, const Window& matte, ptrdiff_t x,
                                            const Pixel<kChannels>& blurred, float white,
                                            Unmixing unmixing) {
  const Sides<kChannels> sides = estimate_sides(light, matte, x, blurred);
  const Pixel<kChannels> own = load_pixel<kChannels>(light[0], x);
  const Vec coverage = load(matte[0][0] + x);
  const Vec open_by_matte = splat(1) - coverage;

  // `open` is the fraction of the pixel that shows background. A dark pixel cannot show much of a
  // bright sky, whatever its matte says. So where alpha is high, `open` is limited to what the
  // pixel's own light allows.
  Vec own_sum = splat(1e-9F);
  Vec background_sum = splat(1e-9F);
  for (size_t c = 0; c < (kChannels < 3 ? 1 : 3); ++c) {
    own_sum = hn::Abs(own[c]) + own_sum;
    background_sum = hn::MulAdd(hn::Abs(sides.background[c]), open_by_matte, background_sum);
  }
  const Vec open =
      open_by_matte * mix(at_most(own_sum / background_sum, 1), splat(1),
                          ramp(open_by_matte, 2 * kNearlyOpaqueMargin, 6 * kNearlyOpaqueMargin));

  // A wide, gradual edge is taken to be a feather that someone drew, and is only cross-faded. A
  // steep edge is unmixed, and so is a pixel that is nearly opaque.
  const Vec is_outline =
      hn::Max(ramp(sides.contrast, unmixing.outline_contrast / 2, unmixing.outline_contrast),
              ramp(open_by_matte, 2.5F * kNearlyOpaqueMargin, 0.8F * kNearlyOpaqueMargin));

  // The subject's light is the pixel's light minus the background's estimated part of it.
  const Vec closed = splat(1) - open;
  Pixel<kChannels> subject = light_from<kChannels>(
      {sides.background, open}, {sides.subject, closed}, splat(unmixing.subject_variance), own);
  for (size_t c = 0; c < kChannels; ++c) subject[c] = own[c] - subject[c];

  // A lamp that shows between hairs must not stay on them as a spark. So next to a bright
  // background, the subject's light is limited by that of its opaque neighbours.
  const Vec brightest = closed * at_least(sides.subject_peak, kBrightestBeforeLamp * white);
  const Vec dimmed = mix(splat(1), at_most(brightest / at_least(peak_of(subject), 1e-9F), 1),
                         ramp(sides.background_peak, white / 2, white));
  Pixel<kChannels> result;
  for (size_t c = 0; c < kChannels; ++c) {
    const bool is_alpha = kChannels % 2 == 0 && c == kChannels - 1;
    const Vec least = at_most(hn::Min(own[c], blurred[c]), 0);
    const Vec swapped =
        hn::MulAdd(open, blurred[c], hn::Max(is_alpha ? subject[c] : subject[c] * dimmed, least));
    result[c] = mix(mix(own[c], blurred[c], open_by_matte), swapped, is_outline);
  }
  return result;
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
