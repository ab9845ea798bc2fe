#include "matte/matte_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matte/matte_ops.cc"
#include <hwy/foreach_target.h>

#include "matte/soft_edge-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

void mark_cells(const NoParams& /*params*/, const Windows& in, Row out, int count) {
  const Row extremes = in[0][0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec most_covered = load(extremes[0] + x);
    const Vec most_open = splat(1) + load(extremes[1] + x);
    store(most_open, out[kOpen] + x);
    store(most_covered, out[kCovered] + x);
    store(hn::Min(most_open, most_covered), out[kOutline] + x);
  }
}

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
  constexpr float kLastResort = 0.01F;
  const auto [dilated, matte, unused] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec open = splat(1) - load(matte[0] + x);
    const Vec beside = load(dilated[0] + x);
    const Vec purity =
        mix(eighth_power(open * open), hn::MulAdd(open, beside, open), splat(kLastResort));
    store(purity * (splat(1) - beside), out[0] + x);
  }
}

// A plane's own matte is grey wherever a chroma sample lies on the outline of a black and white
// one.
void code_value_weight(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  constexpr float kLastResort = 0.02F;
  for (int x = 0; x < count; x += kLanes) {
    const Vec open = splat(1) - load(in[0][0] + x);
    store(mix(eighth_power(open * open), open * open, splat(kLastResort)), out[0] + x);
  }
}

void subject_cover(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  const auto [weight, matte, unused] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec missing = hn::NegMulAdd(load(weight[0] + x), splat(1 / kLeastCover), splat(1));
    const Vec cover = load(matte[0] + x);
    store(hn::IfThenElse(cover < splat(1), hn::Max(at_most(missing, 1), cover), cover), out[0] + x);
  }
}

template <size_t kChannels>
void compose_matte_of(const ComposeMatte& params, const Windows& in, Row out, int count) {
  // Over the last of the cover, the source's own code values take over.
  constexpr float kPerLastCover = 50;
  const bool unmixes = params.unmixes;
  const Row blurred = in[0][0];
  const Row light = in[1][0];
  const float* matte = in[2][0][0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec open = splat(1) - load(matte + x);
    const Average average(load(blurred[kChannels] + x), at_least(open * splat(kLeastCover), 1e-9F));
    Pixel<kChannels> background;
    Pixel<kChannels> result;
    for (int c = 0; c < static_cast<int>(kChannels); ++c) {
      const Vec own = load(light[c] + x);
      background[c] = average.of(load(blurred[c] + x), own);
      result[c] = mix(own, background[c], open);
    }
    if (const Mask grey = is_grey(load(matte + x)); unmixes && any(grey)) {
      const Pixel<kChannels> swapped = swap_background(in[1], in[2], x, background, params.white);
      for (size_t c = 0; c < kChannels; ++c)
        result[c] = hn::IfThenElse(grey, swapped[c], result[c]);
    }
    store_pixel(result, out, x);
    store(at_least(hn::NegMulAdd(open, splat(kPerLastCover), splat(1)), 0), out[kChannels] + x);
  }
}

void compose_matte(const ComposeMatte& params, const Windows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(compose_matte_of, params.channels)(params, in, out, count);
}

void compose_grey(const ComposeMatte& params, const Windows& in, Row out, int count) {
  // Signals about this near are too near to divide by. A square root is signal enough here.
  constexpr float kNear = 0.03F;
  const auto signal_of = [](Vec light) HWY_ATTR { return hn::Sqrt(at_least(light, 0)); };
  for (int x = 0; x < count; x += kLanes) {
    const Vec blurred = load(in[0][0][0] + x);
    const Vec own = load(in[1][0][0] + x);
    Vec share = load(in[2][0][0] + x);
    Vec result = hn::IfThenElse(share > splat(0), own, blurred);
    if (const Mask grey = is_grey(share); any(grey)) {
      result = hn::IfThenElse(grey, swap_background<1>(in[1], in[2], x, {blurred}, params.white)[0],
                              result);
      const Vec step = signal_of(own) - signal_of(blurred);
      const Vec fitted =
          hn::MulAdd(step, signal_of(result) - signal_of(blurred), share * splat(kNear * kNear)) /
          hn::MulAdd(step, step, splat(kNear * kNear));
      share = hn::IfThenElse(grey, clamp01(fitted), share);
    }
    store(result, out[0] + x);
    store(share, out[1] + x);
  }
}

void find_white(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes)
    store(hn::IfThenElseZero(load(in[0][0] + x) == splat(1), splat(1)), out[0] + x);
}

bool has_grey(const float* matte, int count) {
  for (int x = 0; x < count; x += kLanes) {
    if (any(is_grey(load(matte + x)))) return true;
  }
  return false;
}

void choose_by_grey(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  const auto [usual, soft, matte] = in;
  for (int x = 0; x < count; x += kLanes)
    store(hn::IfThenElse(is_grey(load(matte[0] + x)), load(soft[0] + x), load(usual[0] + x)),
          out[0] + x);
}

const MatteOps& table() {
  static constexpr MatteOps kOps = {
      .mark_cells = mark_cells,
      .background_weight = background_weight,
      .code_value_weight = code_value_weight,
      .subject_cover = subject_cover,
      .compose_matte = compose_matte,
      .compose_grey = compose_grey,
      .find_white = find_white,
      .has_grey = has_grey,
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
