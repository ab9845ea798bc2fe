// The vector code of the row operations in matte_ops.h. `coverage` is the matte's alpha, and `open`
// is 1 - alpha: the fraction of a pixel that shows the background.
#include "passes/matte/matte_ops.h"

#include "base/simd_dispatch.h"
#include "passes/shares.h"
#include "rows/row_ops.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "passes/matte/matte_ops.cc"
#include <hwy/foreach_target.h>

#include "passes/matte/soft_edge-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

// Divides a weighted sum by its weight. If the weight is below `enough`, the pixel's own light
// makes up the difference, so that a tiny weight is never divided by.
struct Average {
  Vec missing;
  Vec inverse;

  HWY_INLINE Average(Vec weight, Vec enough)
      : missing(at_least(enough - weight, 0)), inverse(splat(1) / hn::Max(weight, enough)) {}
  HWY_INLINE Vec of(Vec sum, Vec own) const { return hn::MulAdd(missing, own, sum) * inverse; }
};

// With d as the dilated alpha, weight = (1 - d) * mix(open^16, open * (1 + d), kEdgePixelWeight).
//
// A partly covered pixel holds some of the subject's colour, so its weight falls off steeply. It
// keeps a little, for places where the blur reaches nothing better. Next to an opaque pixel the
// weight is 0, because the matte may be a pixel out. Gaps between translucent hairs still count.
void background_weight(const NoParams& /*params*/, const WeightInputs<Row>& in, Row out,
                       int count) {
  const auto [dilated, matte] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec open = splat(1) - load(matte[0] + x);
    const Vec beside = load(dilated[0] + x);
    const Vec purity =
        mix(eighth_power(open * open), hn::MulAdd(open, beside, open), splat(kEdgePixelWeight));
    store(purity * (splat(1) - beside), out[0] + x);
  }
}

// With open = 1 - the dilated alpha, weight = mix(open^16, open^2, kEdgePixelWeightInCodes). This
// must allow for partial alpha even with a black and white matte, because the matte of a chroma
// plane is downsampled, and so is grey on the outline.
void code_value_weight(const NoParams& /*params*/, const WeightInputs<Row>& in, Row out,
                       int count) {
  for (int x = 0; x < count; x += kLanes) {
    const Vec open = splat(1) - load(in.dilated_matte[0] + x);
    store(mix(eighth_power(open * open), open * open, splat(kEdgePixelWeightInCodes)), out[0] + x);
  }
}

void fading_weight(const NoParams& /*params*/, const WeightInputs<Row>& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes)
    store(splat(1) - load(in.dilated_matte[0] + x), out[0] + x);
}

template <size_t kChannels>
void find_between_hairs_of(float white, const BetweenHairsInputs<Window>& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    const Vec weight = load(in.weight[0][0] + x);
    const Pixel<kChannels> own = load_pixel<kChannels>(in.light[0], x);
    const Vec open = splat(1) - load(in.matte[0][0] + x);
    Vec extra_weight = splat(0);
    const Mask is_on_outline = hn::And(weight<splat(1), open> splat(0));
    if (any(hn::And(is_on_outline, peak_of(own) > splat(kBrightestBeforeLamp * white)))) {
      // Light that is far brighter than the subject beside it can only have come from behind.
      const Sides<kChannels> sides = estimate_sides(in.light, in.matte, x, own);
      // A matte is seldom exactly 1, so the subject's brightness is also taken from the neighbours
      // that are only mostly covered. Otherwise lit skin could pass for a lamp.
      const Vec mostly_covered = peak_of(sides.subject);
      const Vec subject =
          at_least(hn::Max(sides.subject_peak, mostly_covered), kBrightestBeforeLamp * white);
      extra_weight = hn::IfThenElseZero(
          is_on_outline, (splat(1) - weight) * splat(kOutshiningWeight) *
                             ramp(sides.contrast, kHairContrast / 2, kHairContrast) *
                             ramp(peak_of(own) / subject, kOutshines / 2, kOutshines));
    }
    store_pixel(times(own, extra_weight), out, x);
    store(extra_weight * open, out[weight_channel(kChannels)] + x);
  }
}

void find_between_hairs(const BetweenHairs& params, const BetweenHairsInputs<Window>& in, Row out,
                        int count) {
  BOKEH_FOR_CHANNELS(find_between_hairs_of, params.channels)(params.white, in, out, count);
}

void subject_coverage(const NoParams& /*params*/, const SubjectCoverageInputs<Row>& in, Row out,
                      int count) {
  const auto [weight, matte] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec missing = hn::NegMulAdd(load(weight[0] + x), splat(1 / kRippleWeight), splat(1));
    const Vec coverage = load(matte[0] + x);
    store(hn::IfThenElse(coverage < splat(1), hn::Max(at_most(missing, 1), coverage), coverage),
          out[0] + x);
  }
}

// Returns the s, from 0 to 1, for which mixing the signals of `blurred` and `own` by s comes
// nearest to the signal of `result`. All three are linear light, and a square root approximates the
// transfer curve. Where the two signals differ by less than about kAlike, the fit is
// ill-conditioned, and s tends to `coverage`.
HWY_INLINE Vec fitted_share(Vec blurred, Vec own, Vec result, Vec coverage) {
  constexpr float kAlike = 0.03F;
  const auto signal_of = [](Vec light) HWY_ATTR { return hn::Sqrt(at_least(light, 0)); };
  const Vec step = signal_of(own) - signal_of(blurred);
  return clamp01(
      hn::MulAdd(step, signal_of(result) - signal_of(blurred), coverage * splat(kAlike * kAlike)) /
      hn::MulAdd(step, step, splat(kAlike * kAlike)));
}

template <size_t kChannels>
void composite_subject_of(CompositeSubject params, const CompositeSubjectInputs<Window>& in,
                          Row out, int count) {
  const Row blurred = in.background[0];
  const Row light = in.light[0];
  const float* matte = in.matte[0][0];
  const Row shares = out.from_channel(kChannels);
  for (int x = 0; x < count; x += kLanes) {
    const Vec coverage = load(matte + x);
    const Vec open = splat(1) - coverage;
    const Pixel<kChannels> own = load_pixel<kChannels>(light, x);
    Pixel<kChannels> background = load_pixel<kChannels>(blurred, x);
    if (params.has_weight) {
      const Average average(load(blurred[weight_channel(kChannels)] + x),
                            at_least(open * splat(kRippleWeight), 1e-9F));
      for (size_t c = 0; c < kChannels; ++c) background[c] = average.of(background[c], own[c]);
    }
    Pixel<kChannels> result;
    for (size_t c = 0; c < kChannels; ++c) result[c] = mix(own[c], background[c], open);
    if (const Mask grey = is_grey(coverage); params.unmixes && any(grey)) {
      const Pixel<kChannels> swapped =
          swap_background(in.light, in.matte, x, background, params.white, params.unmixing);
      for (size_t c = 0; c < kChannels; ++c)
        result[c] = hn::IfThenElse(grey, swapped[c], result[c]);
    }
    store_pixel(result, out, x);
    store(params.fits_share
              ? hn::IfThenElse(is_grey(coverage),
                               fitted_share(background[0], own[0], result[0], coverage), coverage)
              : at_least(hn::NegMulAdd(open, splat(kSourceFadeSlope), splat(1)), 0),
          shares[kOfSource] + x);
  }
}

void composite_subject(const CompositeSubject& params, const CompositeSubjectInputs<Window>& in,
                       Row out, int count) {
  BOKEH_FOR_CHANNELS(composite_subject_of, params.channels)(params, in, out, count);
}

void find_white(const NoParams& /*params*/, const Row& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes)
    store(hn::IfThenElseZero(load(in[0] + x) == splat(1), splat(1)), out[0] + x);
}

void choose_by_grey(const NoParams& /*params*/, const ChooseByGreyInputs<Row>& in, Row out,
                    int count) {
  const auto [usual, soft, matte] = in;
  for (int x = 0; x < count; x += kLanes)
    store(hn::IfThenElse(is_grey(load(matte[0] + x)), load(soft[0] + x), load(usual[0] + x)),
          out[0] + x);
}

const MatteOps& table() {
  static constexpr MatteOps kOps = {
      .background_weight = background_weight,
      .code_value_weight = code_value_weight,
      .fading_weight = fading_weight,
      .find_between_hairs = find_between_hairs,
      .subject_coverage = subject_coverage,
      .composite_subject = composite_subject,
      .find_white = find_white,
      .choose_by_grey = choose_by_grey,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(MatteOps)
#endif
