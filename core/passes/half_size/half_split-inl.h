// Splits a half-size sample on a depth edge into a front surface and a back surface.
//
// The depth map says how much of the sample's area each surface covers, and the neighbours give an
// estimate of each one's colour. The sample's light is divided between the two, so none is lost
// however thin a surface is. half_size_ops.h defines sheets and layers.
//
// A sample's `presence` is its background weight: 1, except on and beside a portrait's subject. Its
// light is premultiplied by that. Its `peak` is its largest colour channel.
#if defined(BOKEH_HALF_SPLIT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_HALF_SPLIT_INL_H
#undef BOKEH_HALF_SPLIT_INL_H
#else
#define BOKEH_HALF_SPLIT_INL_H
#endif

#include "passes/depth/ladder-inl.h"
#include "passes/half_size/half_size_ops.h"
#include "passes/half_size/tuning.h"
#include "picture/luminance-inl.h"
#include "picture/unmix-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// Weighted sums over a sample's neighbours, for estimating one surface. They give its mean colour,
// the variance of its peak, and the mean coverage of the front surface in those neighbours. The
// caller gives most weight to the neighbours that show the surface most purely.
template <size_t kChannels>
class SurfaceSums {
 public:
  // NOLINTNEXTLINE(modernize-use-equals-default): GCC gives a default one no target
  HWY_INLINE SurfaceSums() {}

  HWY_INLINE void add(const Pixel<kChannels>& light, Vec peak, Vec presence, Vec coverage,
                      Vec weight) {
    add_product(light_, light, weight);
    peak_ = hn::MulAdd(peak, weight, peak_);
    square_ = hn::MulAdd(peak * peak, weight, square_);
    weight = weight * presence;
    coverage_ = hn::MulAdd(coverage, weight, coverage_);
    weight_ = weight_ + weight;
  }

  HWY_INLINE Pixel<kChannels> colour() const { return times(light_, splat(1) / weight_); }
  HWY_INLINE Vec front_coverage() const { return coverage_ / weight_; }
  HWY_INLINE Vec variance() const {
    const Vec mean = peak_ / weight_;
    return at_least(hn::NegMulAdd(mean, mean, square_ / weight_), 0);
  }

 private:
  Pixel<kChannels> light_ = zeros<kChannels>();
  Vec peak_ = splat(0);
  Vec square_ = splat(0);
  Vec coverage_ = splat(0);
  Vec weight_ = splat(1e-20F);
};

// `out` must hold the unsplit samples as its front sheet. In the lanes at column x that are on a
// depth edge, this replaces them with the front surface, and writes the rest to the back sheet.
template <size_t kChannels>
HWY_NOINLINE void split_sample(const HalfSplit& params, const HalfSplitInputs<Window>& in,
                               ptrdiff_t x, Row out) {
  using namespace half_size_tuning;
  constexpr int kCoverage = coverage_channel(kChannels);
  constexpr int kLayer = layer_channel(kChannels);
  constexpr float kBrightest = 1e9F;  // keeps squares within float's range
  const Window& map = in.map;
  const Window& light = in.light;
  const Vec lowest = load(map[0][kLowest] + x);
  const Vec highest = load(map[0][kHighest] + x);
  const Vec near = layer_on(params.ladder, highest);
  const Vec far = layer_on(params.ladder, lowest);
  const Vec is_edge = ramp(near - far, kLeastStep, 2 * kLeastStep);
  const Mask is_split = is_edge > splat(0);
  if (!any(is_split)) return;

  // With only two depths under a sample, the front's coverage is (mean - lowest) / (highest -
  // lowest).
  const Vec per_step = splat(1) / at_least(highest - lowest, 1e-20F);
  const auto front_coverage_at = [&](int dx, int dy) HWY_ATTR {
    return clamp01((load(map[dy][kMean] + x + dx) - lowest) * per_step);
  };
  const auto presence_at = [&](int dx, int dy) HWY_ATTR {
    return params.has_weight ? load(light[dy][kCoverage] + x + dx) : splat(1);
  };
  SurfaceSums<kChannels> in_front;
  SurfaceSums<kChannels> behind;
#pragma GCC unroll 25
  for (int i = 0; i < 25; ++i) {
    const int dx = i % 5 - 2;
    const int dy = i / 5 - 2;
    if (dx * dx + dy * dy > 4) continue;
    const Pixel<kChannels> sample = load_pixel<kChannels>(light[dy], x + dx);
    const Vec peak = at_most(peak_of(sample), kBrightest);
    const Vec coverage = front_coverage_at(dx, dy);
    const Vec nearness = splat(1.0F / static_cast<float>(1 + dx * dx + dy * dy));
    const Vec open = (splat(1) - coverage) * (splat(1) - coverage);
    in_front.add(sample, peak, presence_at(dx, dy), coverage,
                 coverage * coverage * (coverage * coverage) * nearness);
    behind.add(sample, peak, presence_at(dx, dy), coverage, open * open * (open * open) * nearness);
  }

  // Where a surface is thin, both mean colours hold some of the other surface. Colour is linear in
  // coverage, so extrapolating the two means to coverages of 1 and 0 gives the pure colours.
  Pixel<kChannels> front = in_front.colour();
  Pixel<kChannels> back = behind.colour();
  const Vec front_impurity = splat(1) - in_front.front_coverage();
  const Vec back_impurity = behind.front_coverage();
  const Vec per_coverage = splat(1) / at_least(splat(1) - front_impurity - back_impurity, 0.1F);
  Vec contrast = splat(1e-9F);
  for (size_t c = 0; c < kChannels; ++c) {
    const Vec slope = (front[c] - back[c]) * per_coverage;
    contrast = hn::Max(contrast, at_most(hn::Abs(slope), kBrightest));
    front[c] = hn::Max(hn::MulAdd(front_impurity, slope, front[c]), at_most(front[c], 0));
    back[c] = hn::Max(hn::NegMulAdd(back_impurity, slope, back[c]), at_most(back[c], 0));
  }
  // A lamp behind a thin front surface also brightens the samples that gave the front's colour. So
  // an impure estimate of the front is dimmed where the light behind varies a lot.
  const Vec spread = hn::Sqrt(behind.variance()) * splat(kLampSpread);
  const Vec steady = peak_of(front) / (peak_of(front) + spread + splat(1e-20F));
  front = times(front, mix(splat(1), steady, at_most(front_impurity * splat(4), 1)));
  const auto variance = [&](const SurfaceSums<kChannels>& side, Vec impurity) HWY_ATTR {
    const Vec deviation =
        contrast * hn::MulAdd(impurity, splat(kImpureDeviation), splat(kLeastDeviation));
    return hn::MulAdd(deviation, deviation, side.variance());
  };

  const Vec presence = presence_at(0, 0);
  const Pixel<kChannels> weighed = load_pixel<kChannels>(light[0], x);
  const Pixel<kChannels> own = times(weighed, splat(1) / at_least(presence, 1e-20F));
  // A dark sample cannot show much of an evenly bright background, whatever the map says. So the
  // front's coverage is raised to explain the darkness, by up to 0.25.
  const Vec least_coverage =
      splat(1) - (peak_of(own) + splat(1e-9F)) /
                     (at_least(hn::NegMulAdd(spread, splat(2), peak_of(back)), 0) + splat(1e-9F));
  const Vec by_map = front_coverage_at(0, 0);
  const Vec coverage = hn::Max(by_map, hn::Min(least_coverage, by_map + splat(0.25F)));
  const Vec open = splat(1) - coverage;
  const Vec ratio = variance(behind, back_impurity) / variance(in_front, front_impurity);
  const Pixel<kChannels> part = light_from<kChannels>({front, coverage}, {back, open},
                                                      at_most(at_least(ratio, 1e-6F), 1e6F), own);

  // Beside a subject, the neighbours that should give the two colours are missing, and the estimate
  // can be any colour at all. Both surfaces then get the sample's own colour.
  const Vec doubt = params.unmixes_beside_subject ? splat(0) : ramp(presence, 1, kLeastPresence);
  const Row back_sheet = out.from_channel(sheet_channels(kChannels));
  const auto put = [&](Vec value, float* to)
                       HWY_ATTR { store(hn::IfThenElse(is_split, value, load(to + x)), to + x); };
  for (int c = 0; c < kCoverage; ++c) {
    // Clamp the front's light so that neither surface gets negative light, unless the sample's own
    // light is negative.
    Vec bounded = hn::MulAdd(at_most(own[c], 0), coverage,
                             hn::Min(at_least(part[c], 0), at_least(own[c], 0)));
    bounded = hn::IfThenElse(doubt > splat(0), mix(bounded, own[c] * coverage, doubt), bounded);
    put(bounded * presence, out[c]);
    store(hn::NegMulAdd(bounded, presence, weighed[c]), back_sheet[c] + x);
  }
  const Vec mean = load(out[kLayer] + x);
  put(coverage * presence, out[kCoverage]);
  put(mix(mean, near, is_edge), out[kLayer]);
  put(open * presence, back_sheet[kCoverage]);
  store(mix(mean, far, is_edge), back_sheet[kLayer] + x);
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
