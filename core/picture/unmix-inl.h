// Separates the light of a pixel that shows two surfaces: at a depth edge, or at partial alpha.
#if defined(BOKEH_UNMIX_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_UNMIX_INL_H
#undef BOKEH_UNMIX_INL_H
#else
#define BOKEH_UNMIX_INL_H
#endif

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// A surface's colour as estimated from neighbouring pixels, and its coverage of this pixel, which
// is from 0 to 1.
template <size_t kChannels>
struct Surface {
  Pixel<kChannels> colour;
  Vec coverage;
};

// Estimates the premultiplied light that the surface `one` contributes to `pixel`. With coverages a
// and b, and colours A and B, for `one` and `other`:
//   light = a * A + (pixel - a * A - b * B) * a^2 / (a^2 + other_variance * b^2)
// `other_variance` is the variance of B divided by that of A. So a surface gets more of the
// residual if it covers more of the pixel, and if its colour is less certain.
template <size_t kChannels>
HWY_INLINE Pixel<kChannels> light_from(const Surface<kChannels>& one,
                                       const Surface<kChannels>& other, Vec other_variance,
                                       const Pixel<kChannels>& pixel) {
  const Vec squared = one.coverage * one.coverage;
  const Vec share = squared / hn::MulAdd(other_variance * other.coverage, other.coverage, squared);
  Pixel<kChannels> light;
  for (size_t c = 0; c < kChannels; ++c) {
    const Vec guess = one.coverage * one.colour[c];
    light[c] =
        hn::MulAdd(hn::NegMulAdd(other.coverage, other.colour[c], pixel[c] - guess), share, guess);
  }
  return light;
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
