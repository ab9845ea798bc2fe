// From a map's value to its layer, and from that to how much of its source a pixel keeps.
#if defined(BOKEH_LADDER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_LADDER_INL_H
#undef BOKEH_LADDER_INL_H
#else
#define BOKEH_LADDER_INL_H
#endif

#include "depth/scene_ops.h"
#include "simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// Nearer to a whole layer than this, a pixel lies wholly in it.
constexpr float kWholeLayer = 1e-3F;

HWY_INLINE Vec layer_on(const Ladder& ladder, Vec value) {
  const Vec offset = value - splat(ladder.sharpest);
  const auto of_side = [&](float LadderEnd::*part) HWY_ATTR {
    return hn::IfThenElse(offset < splat(0), splat(ladder.behind.*part),
                          splat(ladder.in_front.*part));
  };
  const Vec radius =
      at_least(hn::Abs(offset) - splat(ladder.sharp_within), 0) * of_side(&LadderEnd::scale);
  // A float's bits rise evenly from each power of two to the next, as the layers do.
  const Vec beyond_even = at_least(radius * splat(1 / ladder.layers_per_doubling), 1);
  const Vec bits =
      hn::ConvertTo(Floats(), hn::BitCast(Ints(), beyond_even) - hn::BitCast(Ints(), splat(1)));
  const Vec on_ladder = hn::MulAdd(bits, splat(0x1p-23F * ladder.layers_per_doubling),
                                   at_most(radius, ladder.layers_per_doubling));
  const Vec to_last =
      (radius - of_side(&LadderEnd::radius_before)) * of_side(&LadderEnd::layers_per_unit);
  Vec layer = hn::IfThenElse(
      to_last > splat(0), at_most(to_last, 1) - splat(1) + of_side(&LadderEnd::layer), on_ladder);
  // A mix of the pixel and the first disc is as soft as a disc of the square root of its share.
  layer = hn::Min(layer, layer * layer);
  return hn::CopySignToAbs(snap_to_whole(layer, kWholeLayer), offset);
}

// `spill` is the most light or cover that a foreground has put on the pixel.
HWY_INLINE Vec share_of_source(Vec layer, Vec cover, Vec spill, float white) {
  constexpr float kUnseenGap = 0.005F;       // in the cover of a pixel on an outline
  const float unseen_spill = 1e-4F * white;  // a foreground's ripple stays below this
  return ramp(hn::Abs(layer), depth_tuning::kLastLayerInFocus, 0) *
         ramp(spill, 2 * unseen_spill, unseen_spill) *
         ramp(cover, 1 - 4 * kUnseenGap, 1 - kUnseenGap);
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
