#include "matte/matte_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matte/matte_ops.cc"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.h"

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
// keeps a little, for where there is nothing better within reach.
void background_weight(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  const float* matte = in[0][0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec open = splat(1) - load(matte + x);
    const Vec square = open * open;
    const Vec fourth = square * square;
    const Vec eighth = fourth * fourth;
    store(mix(eighth * eighth, square, splat(0.02F)), out[0] + x);
  }
}

void subject_cover(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  const auto [weight, matte, unused] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec missing = hn::NegMulAdd(load(weight[0] + x), splat(1 / kLeastCover), splat(1));
    store(hn::Max(at_most(missing, 1), load(matte[0] + x)), out[0] + x);
  }
}

void compose_matte(const Channels& params, const InputRows& in, Row out, int count) {
  const auto [blurred, light, matte] = in;
  const int channels = params.count;
  for (int x = 0; x < count; x += kLanes) {
    const Vec open = splat(1) - load(matte[0] + x);
    const Average background(load(blurred[channels] + x),
                             at_least(open * splat(kLeastCover), 1e-9F));
    for (int c = 0; c < channels; ++c) {
      const Vec own = load(light[c] + x);
      store(mix(own, background.of(load(blurred[c] + x), own), open), out[c] + x);
    }
    // Over the last 2% of cover, the source's own code values take over.
    store(at_least(hn::NegMulAdd(open, splat(50), splat(1)), 0), out[channels] + x);
  }
}

const MatteOps& table() {
  static constexpr MatteOps kOps = {
      .background_weight = background_weight,
      .subject_cover = subject_cover,
      .compose_matte = compose_matte,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(MatteOps, matte_ops)
#endif
