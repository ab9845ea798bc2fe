#include "portrait/portrait_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "portrait/portrait_ops.cc"
#include <hwy/foreach_target.h>

#include "map/map_ops.h"
#include "simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

void cover_and_depth(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    store((load(in[0][kGreatest] + x) - load(in[0][kMinusLeast] + x)) * splat(0.5F), out[0] + x);
    store(load(in[1][0] + x), out[1] + x);
  }
}

void find_subject(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) store(ramp(load(in[0][0] + x), 0.1F, 0.4F), out[0] + x);
}

void trust_depth(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    const Vec trust = splat(1) - load(in[0][0] + x);
    store(load(in[1][0] + x) * trust, out[0] + x);
    store(trust, out[1] + x);
  }
}

void guess_depth(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    store(load(in[0][0] + x) / at_least(load(in[0][1] + x), 1e-30F), out[0] + x);
    store(load(in[1][1] + x), out[1] + x);
  }
}

// A wrong outline only ever makes the background too near, so a gap that is farther is believed.
void mend_depth(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    const Vec own = load(in[1][0] + x);
    const Vec doubt = splat(1) - load(in[0][1] + x);
    store(mix(own, hn::Min(own, load(in[0][0] + x)), doubt), out[0] + x);
  }
}

void finish_portrait(const Finish& params, const Windows& in, Row out, int count) {
  const auto [channels, white] = params;
  const float unseen = 1e-4F * white;  // a foreground's ripple stays below this
  const Row laid = in[0][0];
  const Row behind = in[1][0].from_channel(channels);
  const Row over = in[3][0];
  const Row shares = out.from_channel(channels);
  for (int x = 0; x < count; x += kLanes) {
    const Vec cover = load(in[2][0][0] + x);
    // The background has the foreground over it already, so only the subject's part is hidden.
    const Vec hidden = over.first != nullptr ? splat(1) - load(over[channels] + x) : splat(0);
    Vec spill = hidden;
    for (int c = 0; c < channels; ++c) {
      const Vec light = load(laid[c] + x);
      const Vec added = over.first != nullptr ? load(over[c] + x) : splat(0);
      spill = hn::Max(spill, added);
      store(hn::MulAdd(cover, hn::NegMulAdd(hidden, light, added), light), out[c] + x);
    }
    // Right beside the subject nothing counts as background, so in a narrow gap there may be none.
    Vec beside = cover;
#pragma GCC unroll 25
    for (int i = 0; i < 25; ++i)
      beside = hn::Max(beside, load(in[2][i / 5 - 2][0] + x + (i % 5 - 2)));
    const Vec spilt = ramp(spill, unseen, 2 * unseen);
    const Vec of_subject = load(laid[channels] + x) * (splat(1) - spilt);
    store(hn::Max(of_subject, load(behind[kOfSource] + x)), shares[kOfSource] + x);
    store(mix(load(behind[kOfGrain] + x), splat(1) - hidden, cover), shares[kOfGrain] + x);
    store(hn::IfThenZeroElse(beside > splat(0), load(behind[kOfHalfSize] + x)),
          shares[kOfHalfSize] + x);
    store(spilt, shares[kSpilt] + x);
  }
}

void share_subject(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  const auto [shares, matte, unused] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Mask is_solid = load(matte[0] + x) == splat(1);
    const Vec spilt = load(shares[kSpilt] + x);
    store(hn::IfThenElse(is_solid, splat(1) - spilt, load(shares[kOfSource] + x)),
          out[kOfSource] + x);
    store(
        hn::IfThenElse(hn::And(is_solid, spilt == splat(0)), splat(1), load(shares[kOfGrain] + x)),
        out[kOfGrain] + x);
  }
}

const PortraitOps& table() {
  static constexpr PortraitOps kOps = {
      .cover_and_depth = cover_and_depth,
      .find_subject = find_subject,
      .trust_depth = trust_depth,
      .guess_depth = guess_depth,
      .mend_depth = mend_depth,
      .finish_portrait = finish_portrait,
      .share_subject = share_subject,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(PortraitOps, portrait_ops)
#endif
