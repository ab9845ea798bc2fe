// Boosts highlights before a blur, to restore light that the camera clipped, so that they make
// bright discs. boost=bright expands all highlights, and compresses them again after the blur.
// boost=lamps and boost=spots brighten only small lights (see Input::lamps), and have no inverse.
#if defined(BOKEH_HIGHLIGHTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_HIGHLIGHTS_INL_H
#undef BOKEH_HIGHLIGHTS_INL_H
#else
#define BOKEH_HIGHLIGHTS_INL_H
#endif

#include "base/vector-inl.h"
#include "picture/light_params.h"
#include "rows/row.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// The cap on light before expansion. Its square, times the largest gain, still fits in a float.
constexpr float kBrightestHighlight = 1e9F;

template <size_t kColours>
HWY_INLINE Vec largest_colour(const Pixel<kColours>& pixel) {
  Vec most = pixel[0];
  for (size_t c = 1; c < kColours; ++c) most = hn::Max(most, pixel[c]);
  return most;
}

// Scales a pixel whose largest channel m is above the knee, so that m becomes
//   m + gain * (m - knee)^2.
// All channels get the same factor, which keeps the hue.
template <size_t kColours>
HWY_INLINE void expand_highlights(const LightParams& params, Pixel<kColours>& pixel) {
  const Vec most = largest_colour(pixel);
  const auto bright = most > splat(params.knee);
  if (!any(bright)) return;
  const Vec capped = at_most(most, kBrightestHighlight);
  const Vec excess = capped - splat(params.knee);
  const Vec expanded = hn::MulAdd(excess * splat(params.gain), excess, capped);
  pixel = times(pixel, hn::IfThenElse(bright, expanded / most, splat(1)));
}

// The inverse of expand_highlights(). With e = m - knee, the largest channel m becomes
//   knee + 2 * e / (1 + sqrt(1 + 4 * gain * e)),
// which is the quadratic's root in the form that avoids cancellation.
template <size_t kColours>
HWY_INLINE void compress_highlights(const LightParams& params, Pixel<kColours>& pixel) {
  const Vec most = largest_colour(pixel);
  const auto bright = most > splat(params.knee);
  if (!any(bright)) return;
  const Vec excess = most - splat(params.knee);
  const Vec root = hn::Sqrt(hn::MulAdd(excess, splat(params.gain), splat(0.25F))) + splat(0.5F);
  const Vec factor = hn::MulAdd(splat(params.knee), root, excess) / root / most;
  pixel = times(pixel, hn::IfThenElse(bright, factor, splat(1)));
}

// The fraction of lamp_gain, from 0 to 1, that a pixel gets as a lamp. `is_lamp` is channel 0 of
// the lamp map, and `most` is the pixel's largest channel.
//
// A pixel that is clipped in every channel is probably far brighter than one that is clipped in
// only one. So a coloured pixel gets the full gain only where is_lamp is 1, in dark surroundings.
template <size_t kColours>
HWY_INLINE Vec share_of_lamp(const LightParams& params, Vec is_lamp, Vec most,
                             const Pixel<kColours>& pixel) {
  // Both constants are fractions of the way from the knee to the clipping point. A channel counts
  // as fully clipped from kClipped on, which is below 1 so that noise there changes nothing.
  constexpr float kClipped = 0.97F;
  // A pixel starts to count as white when its smallest channel passes this.
  constexpr float kAlmostWhite = 0.7F;
  const auto nearness = [&](Vec light, float from) HWY_ATTR {
    const float room = params.clipped - params.knee;
    const Vec share = ramp(light, params.knee + from * room, params.knee + kClipped * room);
    return share * share;
  };
  Vec least = pixel[0];
  for (size_t c = 1; c < kColours; ++c) least = hn::Min(least, pixel[c]);
  const Vec squared = is_lamp * is_lamp;
  return hn::IfThenElseZero(
      most > splat(params.knee),
      is_lamp * nearness(most, 0) * hn::Max(nearness(least, kAlmostWhite), squared * squared));
}

// Multiplies the pixels from column x on by 1 + share * lamp_gain, where `share` is the greater of
// their shares as a lamp and as a spot. `lamps` is a row of Input::lamps.
//
// A spot gains light in proportion to how far it stands above its surroundings. Its total light
// then stays the same as it moves between pixels, which it would not if only clipped pixels
// counted.
template <size_t kColours>
HWY_INLINE void raise_lamp(const LightParams& params, Row lamps, ptrdiff_t x,
                           Pixel<kColours>& pixel) {
  const Vec most = largest_colour(pixel);
  Vec of_spot = splat(0);
  if (params.has_spots)
    of_spot = at_least(load(lamps[1] + x) * at_most(most, params.clipped) - load(lamps[2] + x), 0);
  const Vec is_lamp = load(lamps[0] + x);
  if (!any(hn::Or(hn::And(most > splat(params.knee), is_lamp > splat(0)), of_spot > splat(0))))
    return;
  Vec share = share_of_lamp(params, is_lamp, most, pixel);
  if (params.has_spots)
    share = hn::Max(share, of_spot / at_least(at_most(most, params.clipped), 1e-9F));
  pixel = times(pixel, hn::MulAdd(share, splat(params.lamp_gain), splat(1)));
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
