// SIMD helpers that turn a depth map's value into a layer number, and a layer number into the
// weight with which the unblurred source replaces the pixel.
#if defined(BOKEH_LADDER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_LADDER_INL_H
#undef BOKEH_LADDER_INL_H
#else
#define BOKEH_LADDER_INL_H
#endif

#include "base/vector-inl.h"
#include "passes/depth/scene_ops.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// A layer number this close to an integer is rounded to it, so that the pixel is in one layer only.
constexpr float kWholeLayer = 1e-3F;

// Returns the fractional layer number for a depth map's value: positive in front of the focus, and
// negative behind it. With n = layers_per_doubling, and except in the step to the last layer, its
// magnitude is
//   min(radius, n) + n * log2(max(radius / n, 1))
// where log2 is linear between powers of two. A result below 1 is then squared.
HWY_INLINE Vec layer_on(const Ladder& ladder, Vec value) {
  const Vec offset = value - splat(ladder.sharpest);
  const auto of_side = [&](float LadderEnd::*part) HWY_ATTR {
    return hn::IfThenElse(offset < splat(0), splat(ladder.behind.*part),
                          splat(ladder.in_front.*part));
  };
  const Vec radius =
      at_least(hn::Abs(offset) - splat(ladder.sharp_within), 0) * of_side(&LadderEnd::scale);
  // A float's bit pattern, read as an integer, rises linearly by 2^23 from each power of two to the
  // next. That gives the piecewise linear log2.
  const Vec beyond_even = at_least(radius * splat(1 / ladder.layers_per_doubling), 1);
  const Vec bits =
      hn::ConvertTo(Floats(), hn::BitCast(Ints(), beyond_even) - hn::BitCast(Ints(), splat(1)));
  const Vec on_ladder = hn::MulAdd(bits, splat(0x1p-23F * ladder.layers_per_doubling),
                                   at_most(radius, ladder.layers_per_doubling));
  const Vec to_last =
      (radius - of_side(&LadderEnd::radius_before)) * of_side(&LadderEnd::layers_per_unit);
  Vec layer = hn::IfThenElse(
      to_last > splat(0), at_most(to_last, 1) - splat(1) + of_side(&LadderEnd::layer), on_ladder);
  // Mixing the sharp pixel with the first layer's disc at weight w looks as soft as a disc of
  // radius sqrt(w). So below layer 1, the weight is the squared radius.
  layer = hn::Min(layer, layer * layer);
  return hn::CopySignToAbs(snap_to_whole(layer, kWholeLayer), offset);
}

// Returns the weight, from 0 to 1, with which the source's own signal replaces the blurred result.
// It is 1 only if the pixel is in focus, its surface covers it fully, and no foreground has spread
// over it. `spill` is the largest of the light and the coverage that foregrounds have put on it.
HWY_INLINE Vec share_of_source(Vec layer, Vec coverage, Vec spill, float white) {
  // A pixel on an outline still counts as fully covered if it lacks this much coverage.
  constexpr float kUnseenGap = 0.005F;
  // Spill below this is ignored. The ripple of a foreground's kernel stays below it.
  const float unseen_spill = 1e-4F * white;
  return ramp(hn::Abs(layer), depth_tuning::kLastLayerInFocus, 0) *
         ramp(spill, 2 * unseen_spill, unseen_spill) *
         ramp(coverage, 1 - 4 * kUnseenGap, 1 - kUnseenGap);
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
