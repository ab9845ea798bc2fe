// A half-size sample on a depth edge shows two surfaces. The map says how much of its area each
// covers. Its light is divided between them, so none is lost however thin a surface is.
#if defined(BOKEH_HALF_SPLIT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_HALF_SPLIT_INL_H
#undef BOKEH_HALF_SPLIT_INL_H
#else
#define BOKEH_HALF_SPLIT_INL_H
#endif

#include "colour/luminance-inl.h"
#include "colour/unmix-inl.h"
#include "depth/ladder-inl.h"
#include "draft/draft_ops.h"
#include "draft/tuning.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// Weighted sums over the neighbours that show one surface most purely.
template <size_t kChannels>
class Sampling {
 public:
  // NOLINTNEXTLINE(modernize-use-equals-default): GCC gives a default one no target
  HWY_INLINE Sampling() {}

  HWY_INLINE void add(const Pixel<kChannels>& light, Vec peak, Vec presence, Vec cover,
                      Vec weight) {
    add_product(light_, light, weight);
    peak_ = hn::MulAdd(peak, weight, peak_);
    square_ = hn::MulAdd(peak * peak, weight, square_);
    weight = weight * presence;
    cover_ = hn::MulAdd(cover, weight, cover_);
    weight_ = weight_ + weight;
  }

  HWY_INLINE Pixel<kChannels> colour() const { return times(light_, splat(1) / weight_); }
  HWY_INLINE Vec front_cover() const { return cover_ / weight_; }
  HWY_INLINE Vec variance() const {
    const Vec mean = peak_ / weight_;
    return at_least(hn::NegMulAdd(mean, mean, square_ / weight_), 0);
  }

 private:
  Pixel<kChannels> light_ = zeros<kChannels>();
  Vec peak_ = splat(0);
  Vec square_ = splat(0);
  Vec cover_ = splat(0);
  Vec weight_ = splat(1e-20F);
};

// Overwrites the single sheet that `out` holds, in the lanes where the sample is on an edge.
template <size_t kChannels>
HWY_NOINLINE void split_sample(const HalfSplit& params, const Windows& in, ptrdiff_t x, Row out) {
  using namespace draft_tuning;
  constexpr int kCover = kChannels;
  constexpr float kBrightest = 1e9F;  // keeps squares within float's range
  const Window& map = in[0];
  const Window& light = in[1];
  const Vec lowest = load(map[0][kLowest] + x);
  const Vec highest = load(map[0][kHighest] + x);
  const Vec near = layer_on(params.ladder, highest);
  const Vec far = layer_on(params.ladder, lowest);
  const Vec is_edge = ramp(near - far, kLeastStep, 2 * kLeastStep);
  const Mask is_split = is_edge > splat(0);
  if (!any(is_split)) return;

  const Vec per_step = splat(1) / at_least(highest - lowest, 1e-20F);
  const auto front_cover_at = [&](int dx, int dy) HWY_ATTR {
    return clamp01((load(map[dy][kMean] + x + dx) - lowest) * per_step);
  };
  const auto presence_at = [&](int dx, int dy) HWY_ATTR {
    return params.has_weight ? load(light[dy][kCover] + x + dx) : splat(1);
  };
  Sampling<kChannels> in_front;
  Sampling<kChannels> behind;
#pragma GCC unroll 25
  for (int i = 0; i < 25; ++i) {
    const int dx = i % 5 - 2;
    const int dy = i / 5 - 2;
    if (dx * dx + dy * dy > 4) continue;
    const Pixel<kChannels> sample = load_pixel<kChannels>(light[dy], x + dx);
    const Vec peak = at_most(peak_of(sample), kBrightest);
    const Vec cover = front_cover_at(dx, dy);
    const Vec nearness = splat(1.0F / static_cast<float>(1 + dx * dx + dy * dy));
    const Vec open = (splat(1) - cover) * (splat(1) - cover);
    in_front.add(sample, peak, presence_at(dx, dy), cover,
                 cover * cover * (cover * cover) * nearness);
    behind.add(sample, peak, presence_at(dx, dy), cover, open * open * (open * open) * nearness);
  }

  // Neither mean is pure where a surface is thin. The line through them gives the pure colours.
  Pixel<kChannels> front = in_front.colour();
  Pixel<kChannels> back = behind.colour();
  const Vec front_impurity = splat(1) - in_front.front_cover();
  const Vec back_impurity = behind.front_cover();
  const Vec per_cover = splat(1) / at_least(splat(1) - front_impurity - back_impurity, 0.1F);
  Vec contrast = splat(1e-9F);
  for (size_t c = 0; c < kChannels; ++c) {
    const Vec slope = (front[c] - back[c]) * per_cover;
    contrast = hn::Max(contrast, at_most(hn::Abs(slope), kBrightest));
    front[c] = hn::Max(hn::MulAdd(front_impurity, slope, front[c]), at_most(front[c], 0));
    back[c] = hn::Max(hn::NegMulAdd(back_impurity, slope, back[c]), at_most(back[c], 0));
  }
  // A lamp behind a thin surface shows in that one's samples too, and is not its colour.
  const Vec spread = hn::Sqrt(behind.variance()) * splat(kLampSpread);
  const Vec steady = peak_of(front) / (peak_of(front) + spread + splat(1e-20F));
  front = times(front, mix(splat(1), steady, at_most(front_impurity * splat(4), 1)));
  const auto variance = [&](const Sampling<kChannels>& side, Vec impurity) HWY_ATTR {
    const Vec deviation =
        contrast * hn::MulAdd(impurity, splat(kImpureDeviation), splat(kLeastDeviation));
    return hn::MulAdd(deviation, deviation, side.variance());
  };

  const Vec presence = presence_at(0, 0);
  const Pixel<kChannels> weighed = load_pixel<kChannels>(light[0], x);
  const Pixel<kChannels> own = times(weighed, splat(1) / at_least(presence, 1e-20F));
  // A dark sample cannot be open to much of an evenly bright background, whatever the map says.
  const Vec least_cover =
      splat(1) - (peak_of(own) + splat(1e-9F)) /
                     (at_least(hn::NegMulAdd(spread, splat(2), peak_of(back)), 0) + splat(1e-9F));
  const Vec by_map = front_cover_at(0, 0);
  const Vec cover = hn::Max(by_map, hn::Min(least_cover, by_map + splat(0.25F)));
  const Vec open = splat(1) - cover;
  const Vec ratio = variance(behind, back_impurity) / variance(in_front, front_impurity);
  const Pixel<kChannels> part = light_from<kChannels>({front, cover}, {back, open},
                                                      at_most(at_least(ratio, 1e-6F), 1e6F), own);

  const Row back_sheet = out.from_channel(sheet_channels(kChannels));
  const auto put = [&](Vec value, float* to)
                       HWY_ATTR { store(hn::IfThenElse(is_split, value, load(to + x)), to + x); };
  for (int c = 0; c < kCover; ++c) {
    // Neither surface gives less than no light, unless the sample does.
    const Vec bounded =
        hn::MulAdd(at_most(own[c], 0), cover, hn::Min(at_least(part[c], 0), at_least(own[c], 0)));
    put(bounded * presence, out[c]);
    store(hn::NegMulAdd(bounded, presence, weighed[c]), back_sheet[c] + x);
  }
  const Vec mean = load(out[kCover + 1] + x);
  put(cover * presence, out[kCover]);
  put(mix(mean, near, is_edge), out[kCover + 1]);
  put(open * presence, back_sheet[kCover]);
  store(mix(mean, far, is_edge), back_sheet[kCover + 1] + x);
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
