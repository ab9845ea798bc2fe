// Row operations that restore detail to colour that was blurred at a low resolution, from luminance
// that was blurred at a higher one.
#include "lens/detail_ops.h"

#include <algorithm>

#include "base/simd_dispatch.h"
#include "rows/row_ops.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lens/detail_ops.cc"
#include <hwy/foreach_target.h>

#include "picture/luminance-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

// The index of the optional weight in a row of R, G and B, and in a row of luminance.
constexpr int kWeightOfColours = weight_channel(3);
constexpr int kWeightOfLuminance = weight_channel(1);

HWY_INLINE Pixel<3> pixel_at(Row row, ptrdiff_t x) {
  return {load(row[0] + x), load(row[1] + x), load(row[2] + x)};
}

HWY_INLINE Pixel<3> difference(const Pixel<3>& p, const Pixel<3>& q) {
  return {p[0] - q[0], p[1] - q[1], p[2] - q[2]};
}

void luminance(const Detail& params, const Row& in, Row out, int count) {
  const Row rgb = in;
  for (int x = 0; x < count; x += kLanes) store(luminance_of(pixel_at(rgb, x)), out[0] + x);
  if (params.has_weight) std::copy_n(rgb[kWeightOfColours], count, out[kWeightOfLuminance]);
}

// Estimates the colour of luminance detail from the local gradients. On the rim of a disc, that
// gives the disc's colour. Grey detail would leave a pale fringe there, and detail in the pixel's
// own colour a dark one. The pixel's own colour is still the right fallback where the luminance
// gradient is small, compared with either the luminance or the colour gradients.
//
// For C = R - Y and C = B - Y, this is a least-squares slope with the pixel's colour as a prior:
//     (grad Y . grad C + prior_weight * C / Y) / (|grad Y|^2 + prior_weight).
void detail_colour(const NoParams& /*params*/, const Window& in, Row out, int count) {
  // The prior's weight is the first constant times Y^2, plus the second times the squared colour
  // gradients. Raising either moves the result towards the pixel's own colour.
  constexpr float kPriorPerLuminance = 0.02F;
  constexpr float kPriorPerColourGradient = 0.003F;
  const Row above = in[-1];
  const Row middle = in[0];
  const Row below = in[1];
  for (ptrdiff_t x = 0; x < count; x += kLanes) {
    Pixel<3> own = pixel_at(middle, x);
    for (Vec& colour : own) colour = at_least(colour, 1e-20F);
    own = opponents_of(own);
    Pixel<3> across = opponents_of(difference(pixel_at(middle, x + 1), pixel_at(middle, x - 1)));
    Pixel<3> down = opponents_of(difference(pixel_at(below, x), pixel_at(above, x)));

    // Normalise, so that the squares below stay within the range of a float.
    const Vec unit = splat(1) / (own[0] + hn::Abs(across[0]) + hn::Abs(down[0]) +
                                 hn::Abs(across[2]) + hn::Abs(down[2]));
    for (Vec& change : across) change = change * unit;
    for (Vec& change : down) change = change * unit;
    const auto product = [&](size_t p, size_t q) HWY_ATTR {
      return hn::MulAdd(across[p], across[q], down[p] * down[q]);
    };
    const Vec brightness = own[0] * unit;
    const Vec prior_weight =
        hn::MulAdd(brightness * brightness, splat(kPriorPerLuminance),
                   (product(1, 1) + product(2, 2)) * splat(kPriorPerColourGradient));
    const Vec inverse = splat(1) / (product(0, 0) + prior_weight);
    const Vec inverse_own = splat(1) / own[0];
    for (int c = 1; c < 3; ++c)
      store(hn::MulAdd(prior_weight, own[c] * inverse_own, product(0, c)) * inverse,
            out[c - 1] + x);
  }
}

void add_detail(const Detail& params, const AddDetailInputs<Row>& in, Row out, int count) {
  constexpr float kGreenWeight = 1 - kRedWeight - kBlueWeight;
  const auto [colour, coarse, fine] = in;
  const Vec share = splat(params.share);
  for (int x = 0; x < count; x += kLanes) {
    const Pixel<3> soft = pixel_at(coarse, x);
    const Vec detail = (load(fine[0] + x) - luminance_of(soft)) * share;
    const Vec red = load(colour[0] + x);
    const Vec blue = load(colour[1] + x);
    // Green's slope follows from the other two, because the luminance-weighted slopes sum to 0.
    const Vec green = hn::MulAdd(red, splat(-kRedWeight / kGreenWeight),
                                 blue * splat(-kBlueWeight / kGreenWeight));
    store(hn::MulAdd(detail, red, soft[0] + detail), out[0] + x);
    store(hn::MulAdd(detail, green, soft[1] + detail), out[1] + x);
    store(hn::MulAdd(detail, blue, soft[2] + detail), out[2] + x);
    if (params.has_weight) {
      store(mix(load(coarse[kWeightOfColours] + x), load(fine[kWeightOfLuminance] + x), share),
            out[kWeightOfColours] + x);
    }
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
BOKEH_EXPORT_OPS(DetailOps)
#endif
