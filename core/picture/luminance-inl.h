// Approximate luminance and colour differences, for uses that need no exact colorimetry.
#if defined(BOKEH_LUMINANCE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_LUMINANCE_INL_H
#undef BOKEH_LUMINANCE_INL_H
#else
#define BOKEH_LUMINANCE_INL_H
#endif

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// BT.709's luminance weights. They are used whatever the primaries are, because they only decide
// which channels count most.
constexpr float kRedWeight = 0.2126F;
constexpr float kBlueWeight = 0.0722F;

// Converts RGB to opponent colours: luminance Y, R - Y and B - Y.
HWY_INLINE Pixel<3> opponents_of(const Pixel<3>& rgb) {
  const Vec luminance = hn::MulAdd(rgb[0] - rgb[1], splat(kRedWeight),
                                   hn::MulAdd(rgb[2] - rgb[1], splat(kBlueWeight), rgb[1]));
  return {luminance, rgb[0] - luminance, rgb[2] - luminance};
}

HWY_INLINE Vec luminance_of(const Pixel<3>& rgb) { return opponents_of(rgb)[0]; }

// The largest colour channel, and at least 0. Alpha, the last of two or four channels, is ignored.
template <size_t kChannels>
HWY_INLINE Vec peak_of(const Pixel<kChannels>& light) {
  if constexpr (kChannels < 3)
    return at_least(light[0], 0);
  else
    return at_least(hn::Max(hn::Max(light[0], light[1]), light[2]), 0);
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
