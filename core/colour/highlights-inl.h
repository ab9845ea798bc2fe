// Gives clipped pixels light back before a blur, and takes it off again afterwards.
#if defined(BOKEH_HIGHLIGHTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_HIGHLIGHTS_INL_H
#undef BOKEH_HIGHLIGHTS_INL_H
#else
#define BOKEH_HIGHLIGHTS_INL_H
#endif

#include "colour/light_params.h"
#include "rows/row.h"
#include "simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// Its square, times the largest gain, is still a float.
constexpr float kBrightestHighlight = 1e9F;

template <size_t kColours>
HWY_INLINE Vec largest_colour(const Pixel<kColours>& pixel) {
  Vec most = pixel[0];
  for (size_t c = 1; c < kColours; ++c) most = hn::Max(most, pixel[c]);
  return most;
}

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

// The root of the quadratic, in the form that does not cancel: knee + 2e / (1 + sqrt(1 + 4 gain
// e)).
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

// A pixel that is clipped in every channel is likely far brighter than one that is clipped in one,
// so a coloured pixel counts in full only where all around it is dark. Both tests are met a little
// short of the clipping point, so that noise there changes nothing.
template <size_t kColours>
HWY_INLINE Vec share_of_lamp(const LightParams& params, Vec is_lamp, Vec most,
                             const Pixel<kColours>& pixel) {
  constexpr float kClipped = 0.97F;  // of the way from the knee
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

// A spot gains in proportion to how far it stands above its surroundings. So its light stays the
// same as it moves between pixels, which it would not if only clipped pixels counted.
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
