// How much of its source a composed pixel still is.
#if defined(BOKEH_SHARPNESS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_SHARPNESS_INL_H
#undef BOKEH_SHARPNESS_INL_H
#else
#define BOKEH_SHARPNESS_INL_H
#endif

#include "simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// The source's share. `spill` is the most light or cover that a foreground has put on the pixel.
HWY_INLINE Vec share_of_source(Vec layer, Vec cover, Vec spill, float white) {
  constexpr float kLastLayerInFocus = 0.25F;  // a radius of half a pixel
  constexpr float kUnseenGap = 0.005F;        // in the cover of a pixel on an outline
  const float unseen_spill = 1e-4F * white;   // a foreground's ripple stays below this
  return ramp(hn::Abs(layer), kLastLayerInFocus, 0) * ramp(spill, 2 * unseen_spill, unseen_spill) *
         ramp(cover, 1 - 4 * kUnseenGap, 1 - kUnseenGap);
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
