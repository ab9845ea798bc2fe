#include "matte/matte_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matte/matte_ops.cc"
#include <hwy/foreach_target.h>

#include "matte/soft_edge-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

// sum / weight, going over to the pixel's own light as the weight falls short of `enough`.
struct Average {
  Vec missing;
  Vec inverse;

  HWY_INLINE Average(Vec weight, Vec enough)
      : missing(at_least(enough - weight, 0)), inverse(splat(1) / hn::Max(weight, enough)) {}
  HWY_INLINE Vec of(Vec sum, Vec own) const { return hn::MulAdd(missing, own, sum) * inverse; }
};

// A partly covered pixel holds some of the subject's colour, so its weight falls off steeply. It
// keeps a little, for where there is nothing better within reach. Beside solid cover the matte may
// be a pixel out, and nothing counts; between hairs, the gaps do.
void background_weight(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  const auto [dilated, matte, unused] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec open = splat(1) - load(matte[0] + x);
    const Vec beside = load(dilated[0] + x);
    const Vec purity =
        mix(eighth_power(open * open), hn::MulAdd(open, beside, open), splat(kLastResort));
    store(purity * (splat(1) - beside), out[0] + x);
  }
}

// A chroma plane's matte is scaled down, so it is grey on the outline even if the user's is not.
void code_value_weight(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    const Vec open = splat(1) - load(in[0][0] + x);
    store(mix(eighth_power(open * open), open * open, splat(kLastResortInCodes)), out[0] + x);
  }
}

template <size_t kChannels>
void find_between_hairs_of(float white, const Windows& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    const Vec weight = load(in[0][0][0] + x);
    const Pixel<kChannels> own = load_pixel<kChannels>(in[1][0], x);
    const Vec open = splat(1) - load(in[2][0][0] + x);
    Vec more = splat(0);
    const Mask is_doubted = hn::And(weight<splat(1), open> splat(0));
    if (any(hn::And(is_doubted, peak_of(own) > splat(kBrightestBeforeLamp * white)))) {
      // What far outshines the subject beside it can only have come from behind.
      const Sides<kChannels> sides = survey_sides(in[1], in[2], x, own);
      // A matte is seldom quite white, and lit skin must not pass for a lamp.
      const Vec mostly_covered = peak_of(sides.subject);
      const Vec subject =
          at_least(hn::Max(sides.subject_peak, mostly_covered), kBrightestBeforeLamp * white);
      more = hn::IfThenElseZero(is_doubted,
                                (splat(1) - weight) * splat(kOutshiningWeight) *
                                    ramp(sides.contrast, kHairContrast / 2, kHairContrast) *
                                    ramp(peak_of(own) / subject, kOutshines / 2, kOutshines));
    }
    store_pixel(times(own, more), out, x);
    store(more * open, out[kChannels] + x);
  }
}

void find_between_hairs(const BetweenHairs& params, const Windows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(find_between_hairs_of, params.channels)(params.white, in, out, count);
}

void subject_cover(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  const auto [weight, matte, unused] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec missing = hn::NegMulAdd(load(weight[0] + x), splat(1 / kRippleWeight), splat(1));
    const Vec cover = load(matte[0] + x);
    store(hn::IfThenElse(cover < splat(1), hn::Max(at_most(missing, 1), cover), cover), out[0] + x);
  }
}

// The share s for which mix(blurred, own, s) in signal comes nearest to the light `result`. A
// square root stands for the signal's curve. Where the two are alike, s is drawn towards the cover.
HWY_INLINE Vec fitted_share(Vec blurred, Vec own, Vec result, Vec cover) {
  constexpr float kAlike = 0.03F;
  const auto signal_of = [](Vec light) HWY_ATTR { return hn::Sqrt(at_least(light, 0)); };
  const Vec step = signal_of(own) - signal_of(blurred);
  return clamp01(
      hn::MulAdd(step, signal_of(result) - signal_of(blurred), cover * splat(kAlike * kAlike)) /
      hn::MulAdd(step, step, splat(kAlike * kAlike)));
}

template <size_t kChannels>
void lay_subject_of(LaySubject params, const Windows& in, Row out, int count) {
  const Row blurred = in[0][0];
  const Row light = in[1][0];
  const float* matte = in[2][0][0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec cover = load(matte + x);
    const Vec open = splat(1) - cover;
    const Pixel<kChannels> own = load_pixel<kChannels>(light, x);
    Pixel<kChannels> background = load_pixel<kChannels>(blurred, x);
    if (params.has_weight) {
      const Average average(load(blurred[kChannels] + x),
                            at_least(open * splat(kRippleWeight), 1e-9F));
      for (size_t c = 0; c < kChannels; ++c) background[c] = average.of(background[c], own[c]);
    }
    Pixel<kChannels> result;
    for (size_t c = 0; c < kChannels; ++c) result[c] = mix(own[c], background[c], open);
    if (const Mask grey = is_grey(cover); params.unmixes && any(grey)) {
      const Pixel<kChannels> swapped =
          swap_background(in[1], in[2], x, background, params.white, params.unmixing);
      for (size_t c = 0; c < kChannels; ++c)
        result[c] = hn::IfThenElse(grey, swapped[c], result[c]);
    }
    store_pixel(result, out, x);
    store(params.fits_share
              ? hn::IfThenElse(is_grey(cover),
                               fitted_share(background[0], own[0], result[0], cover), cover)
              : at_least(hn::NegMulAdd(open, splat(kPerLastCover), splat(1)), 0),
          out[kChannels] + x);
  }
}

void lay_subject(const LaySubject& params, const Windows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(lay_subject_of, params.channels)(params, in, out, count);
}

void find_white(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes)
    store(hn::IfThenElseZero(load(in[0][0] + x) == splat(1), splat(1)), out[0] + x);
}

void choose_by_grey(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  const auto [usual, soft, matte] = in;
  for (int x = 0; x < count; x += kLanes)
    store(hn::IfThenElse(is_grey(load(matte[0] + x)), load(soft[0] + x), load(usual[0] + x)),
          out[0] + x);
}

const MatteOps& table() {
  static constexpr MatteOps kOps = {
      .background_weight = background_weight,
      .code_value_weight = code_value_weight,
      .find_between_hairs = find_between_hairs,
      .subject_cover = subject_cover,
      .lay_subject = lay_subject,
      .find_white = find_white,
      .choose_by_grey = choose_by_grey,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(MatteOps, matte_ops)
#endif
