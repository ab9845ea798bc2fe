// Row operations that give colour from a coarse grid the detail of luminance from a finer one.
#include "blur/detail_ops.h"

#include <algorithm>

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "blur/detail_ops.cc"
#include <hwy/foreach_target.h>

#include "colour/luminance-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

HWY_INLINE Pixel<3> pixel_at(Row row, ptrdiff_t x) {
  return {load(row[0] + x), load(row[1] + x), load(row[2] + x)};
}

HWY_INLINE Pixel<3> difference(const Pixel<3>& p, const Pixel<3>& q) {
  return {p[0] - q[0], p[1] - q[1], p[2] - q[2]};
}

void luminance(const Detail& params, const InputRows& in, Row out, int count) {
  const Row rgb = in[0];
  for (int x = 0; x < count; x += kLanes) store(luminance_of(pixel_at(rgb, x)), out[0] + x);
  if (params.has_weight) std::copy_n(rgb[3], count, out[1]);
}

// Detail has the colour in which the picture is changing there, which on a rim is its disc's.
// Grey detail would leave a pale fringe, and the pixel's own colour a dark one. But that is what
// serves where luminance hardly changes, by itself or beside colour.
void detail_colour(const NoParams& /*params*/, const Windows& in, Row out, int count) {
  constexpr float kBesideBrightness = 0.02F;
  constexpr float kBesideColour = 0.003F;
  const Row above = in[0][-1];
  const Row middle = in[0][0];
  const Row below = in[0][1];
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
    const Vec brightness = own[0] * unit;
    const Vec doubt = hn::MulAdd(brightness * brightness, splat(kBesideBrightness),
                                 (product(1, 1) + product(2, 2)) * splat(kBesideColour));
    const Vec inverse = splat(1) / (product(0, 0) + doubt);
    const Vec inverse_own = splat(1) / own[0];
    for (int c = 1; c < 3; ++c)
      store(hn::MulAdd(doubt, own[c] * inverse_own, product(0, c)) * inverse, out[c - 1] + x);
  }
}

void add_detail(const Detail& params, const InputRows& in, Row out, int count) {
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
    if (params.has_weight) store(mix(load(coarse[3] + x), load(fine[1] + x), share), out[3] + x);
  }
}

const DetailOps& table() {
  static constexpr DetailOps kOps = {
      .luminance = luminance,
      .detail_colour = detail_colour,
      .add_detail = add_detail,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(DetailOps, detail_ops)
#endif
