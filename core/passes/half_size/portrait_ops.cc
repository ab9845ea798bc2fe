// The vector code of the row operations in portrait_ops.h.
#include "passes/half_size/portrait_ops.h"

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "passes/half_size/portrait_ops.cc"
#include <hwy/foreach_target.h>

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

void keep_nearer(const float& threshold, const Row& in, Row out, int count) {
  const Vec least = splat(threshold);
  for (int x = 0; x < count; x += kLanes) {
    const Vec depth = load(in[0] + x);
    store(hn::IfThenElseZero(depth > least, depth), out[0] + x);
  }
}

void spill_over_subject(const ChannelsAndWhite& params, const SpillInputs<Window>& in, Row out,
                        int count) {
  const auto [channels, white] = params;
  const float unseen = 1e-4F * white;  // the kernel's ripple around a foreground stays below this
  const Row with_subject = in.with_subject[0];
  const Row subject_shares = with_subject.from_channel(channels);
  const Row behind = in.background[0].from_channel(channels);
  const Row over = in.over[0];
  const Row shares = out.from_channel(channels);
  for (int x = 0; x < count; x += kLanes) {
    const Vec coverage = load(in.matte[0][0] + x);
    // The foreground has been composited over the background already, so its effect here is scaled
    // by the subject's alpha: light + alpha * (foreground light - foreground alpha * light).
    const Vec hidden = over ? splat(1) - load(over[transmittance_channel(channels)] + x) : splat(0);
    Vec spill = hidden;
    for (int c = 0; c < channels; ++c) {
      const Vec light = load(with_subject[c] + x);
      const Vec added = over ? load(over[c] + x) : splat(0);
      spill = hn::Max(spill, added);
      store(hn::MulAdd(coverage, hn::NegMulAdd(hidden, light, added), light), out[c] + x);
    }
    // Pixels right beside the subject have no weight in the background, so in a narrow gap the
    // half-size picture may have no valid colour. It is not used within two pixels of the subject.
    Vec beside = coverage;
#pragma GCC unroll 25
    for (int i = 0; i < 25; ++i)
      beside = hn::Max(beside, load(in.matte[i / 5 - 2][0] + x + (i % 5 - 2)));
    const Vec spilt = ramp(spill, unseen, 2 * unseen);
    const Vec of_subject = load(subject_shares[kOfSource] + x) * (splat(1) - spilt);
    store(hn::Max(of_subject, load(behind[kOfSource] + x)), shares[kOfSource] + x);
    store(mix(load(behind[kOfGrain] + x), splat(1) - hidden, coverage), shares[kOfGrain] + x);
    store(hn::IfThenZeroElse(beside > splat(0), load(behind[kOfHalfSize] + x)),
          shares[kOfHalfSize] + x);
    store(spilt, shares[kOfSpill] + x);
  }
}

void share_subject(const NoParams& /*params*/, const ShareSubjectInputs<Row>& in, Row out,
                   int count) {
  const auto [shares, matte] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Mask is_solid = load(matte[0] + x) == splat(1);
    const Vec spilt = load(shares[kOfSpill] + x);
    store(hn::IfThenElse(is_solid, splat(1) - spilt, load(shares[kOfSource] + x)),
          out[kOfSource] + x);
    store(
        hn::IfThenElse(hn::And(is_solid, spilt == splat(0)), splat(1), load(shares[kOfGrain] + x)),
        out[kOfGrain] + x);
  }
}

const PortraitOps& table() {
  static constexpr PortraitOps kOps = {
      .keep_nearer = keep_nearer,
      .spill_over_subject = spill_over_subject,
      .share_subject = share_subject,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(PortraitOps)
#endif
