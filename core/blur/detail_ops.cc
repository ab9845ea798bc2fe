// Row operations that give colour from a coarse grid the detail of luminance from a finer one.
#if defined(BOKEH_DETAIL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_DETAIL_INL_H
#undef BOKEH_DETAIL_INL_H
#else
#define BOKEH_DETAIL_INL_H
#endif

#include <algorithm>

#include "colour/transfer-inl.h"
#include "rows/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// BT.709's weights serve all primaries: they only choose which detail is kept sharpest.
constexpr float kRedWeight = 0.2126F;
constexpr float kBlueWeight = 0.0722F;

// Luminance, and how far red and blue lie above it.
HWY_INLINE Pixel<3> opponents_of(const Pixel<3>& rgb) {
  const Vec luminance = hn::MulAdd(rgb[0] - rgb[1], splat(kRedWeight),
                                   hn::MulAdd(rgb[2] - rgb[1], splat(kBlueWeight), rgb[1]));
  return {luminance, rgb[0] - luminance, rgb[2] - luminance};
}

HWY_INLINE Vec luminance_of(const Pixel<3>& rgb) { return opponents_of(rgb)[0]; }

HWY_INLINE Pixel<3> pixel_at(Row row, ptrdiff_t x) {
  return {load(row[0] + x), load(row[1] + x), load(row[2] + x)};
}

HWY_INLINE Pixel<3> difference(const Pixel<3>& p, const Pixel<3>& q) {
  return {p[0] - q[0], p[1] - q[1], p[2] - q[2]};
}

inline void luminance(const Detail& params, const InputRows& in, Row out, int count) {
  const Row rgb = in[0];
  for (int x = 0; x < count; x += kLanes) store(luminance_of(pixel_at(rgb, x)), out[0] + x);
  if (params.has_weight) std::copy_n(rgb[3], count, out[1]);
}

// Detail has the colour in which the picture is changing there, which on a rim is its disc's.
// Grey detail would leave a pale fringe, and the pixel's own colour a dark one. But that is what
// serves where luminance hardly changes, by itself or beside colour.
inline void detail_colour(const InputRows& in, Row out, int count) {
  constexpr float kBesideLevel = 0.02F;
  constexpr float kBesideColour = 0.003F;
  const auto [above, middle, below] = in;
  for (ptrdiff_t x = 0; x < count; x += kLanes) {
    Pixel<3> own = pixel_at(middle, x);
    for (Vec& colour : own) colour = at_least(colour, 1e-20F);
    own = opponents_of(own);
    Pixel<3> across = opponents_of(difference(pixel_at(middle, x + 1), pixel_at(middle, x - 1)));
    Pixel<3> down = opponents_of(difference(pixel_at(below, x), pixel_at(above, x)));

    // In a unit that keeps the squares within float's range.
    const Vec unit = splat(1) / (own[0] + hn::Abs(across[0]) + hn::Abs(down[0]) +
                                 hn::Abs(across[2]) + hn::Abs(down[2]));
    for (Vec& change : across) change = change * unit;
    for (Vec& change : down) change = change * unit;
    const auto product = [&](size_t p, size_t q) HWY_ATTR {
      return hn::MulAdd(across[p], across[q], down[p] * down[q]);
    };
    const Vec level = own[0] * unit;
    const Vec doubt = hn::MulAdd(level * level, splat(kBesideLevel),
                                 (product(1, 1) + product(2, 2)) * splat(kBesideColour));
    const Vec inverse = splat(1) / (product(0, 0) + doubt);
    const Vec inverse_own = splat(1) / own[0];
    for (int c = 1; c < 3; ++c)
      store(hn::MulAdd(doubt, own[c] * inverse_own, product(0, c)) * inverse, out[c - 1] + x);
  }
}

inline void add_detail(const Detail& params, const InputRows& in, Row out, int count) {
  constexpr float kGreenWeight = 1 - kRedWeight - kBlueWeight;
  const auto [colour, coarse, fine] = in;
  const Vec share = splat(params.share);
  for (int x = 0; x < count; x += kLanes) {
    const Pixel<3> soft = pixel_at(coarse, x);
    const Vec detail = (load(fine[0] + x) - luminance_of(soft)) * share;
    const Vec red = load(colour[0] + x);
    const Vec blue = load(colour[1] + x);
    const Vec green = hn::MulAdd(red, splat(-kRedWeight / kGreenWeight),
                                 blue * splat(-kBlueWeight / kGreenWeight));
    store(hn::MulAdd(detail, red, soft[0] + detail), out[0] + x);
    store(hn::MulAdd(detail, green, soft[1] + detail), out[1] + x);
    store(hn::MulAdd(detail, blue, soft[2] + detail), out[2] + x);
  }
  if (params.has_weight) lerp(coarse[3], fine[1], params.share, out[3], count);
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
