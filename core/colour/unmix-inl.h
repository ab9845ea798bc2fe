// Takes apart a pixel that shows two surfaces: at a depth edge, or where a matte is grey.
#if defined(BOKEH_UNMIX_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_UNMIX_INL_H
#undef BOKEH_UNMIX_INL_H
#else
#define BOKEH_UNMIX_INL_H
#endif

#include "simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// A surface's colour as its neighbours show it, and how much of the pixel it covers.
template <size_t kChannels>
struct Surface {
  Pixel<kChannels> colour;
  Vec cover;
};

// The light that `one` gives the pixel. That is its cover times its colour, and a share of what the
// two surfaces leave unexplained. `other_variance` is that of the other's colour over this one's:
// the less sure a colour is and the more it covers, the greater its share.
template <size_t kChannels>
HWY_INLINE Pixel<kChannels> light_from(const Surface<kChannels>& one,
                                       const Surface<kChannels>& other, Vec other_variance,
                                       const Pixel<kChannels>& pixel) {
  const Vec squared = one.cover * one.cover;
  const Vec share = squared / hn::MulAdd(other_variance * other.cover, other.cover, squared);
  Pixel<kChannels> light;
  for (size_t c = 0; c < kChannels; ++c) {
    const Vec guess = one.cover * one.colour[c];
    light[c] =
        hn::MulAdd(hn::NegMulAdd(other.cover, other.colour[c], pixel[c] - guess), share, guess);
  }
  return light;
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
