#include "lamps/lamp_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lamps/lamp_ops.cc"
#include <hwy/foreach_target.h>

#include "lamps/tuning.h"
#include "simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

using namespace lamp_tuning;

void measure_glare(const Glare& params, const InputRows& in, Row out, int count) {
  const auto [colours, clipped] = params;
  const Row light = in[0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec peak = hn::Max(hn::Max(load(light[0] + x), load(light[colours / 2] + x)),
                             load(light[colours - 1] + x));
    const Vec brightness = clamp01(peak * splat(1 / clipped));
    const Vec fourth = brightness * brightness * (brightness * brightness);
    store(brightness, out[0] + x);
    store(fourth * fourth, out[1] + x);
    store(peak, out[2] + x);
  }
}

// A lamp is small, so the area around it is dim on the whole. It also outshines a scene that is
// darker than daylight, which tells it from sky seen between leaves.
void judge_lamps(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  const auto [near, wide, unused] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec clipped = load(wide[1] + x);
    const Vec ambient = (load(wide[0] + x) - clipped) / at_least(splat(1) - clipped, 1e-3F);
    const Vec is_lamp = ramp(load(near[0] + x), kBrightAround, 0) * ramp(ambient, kDaylight, 0) *
                        ramp(clipped, kShareOfSky, kShareOfSky / 2);
    store(is_lamp * is_lamp, out[0] + x);
  }
}

void find_spots(const SpotLevels& params, const Windows& in, Row out, int count) {
  const float room = 1 - params.threshold;
  for (int x = 0; x < count; x += kLanes) {
    const Vec floor = load(in[1][0][0] + x);
    const auto is_spot = [&](Vec peak) HWY_ATTR {
      return ramp(peak, params.threshold + kSpotBegins * room,
                  params.threshold + kSpotClipped * room) *
             ramp(peak - floor, kSpotContrast / 2, kSpotContrast);
    };
    Vec beside = splat(0);
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i)
      beside = hn::Max(beside, load(in[0][i / 3 - 1][0] + x + (i % 3 - 1)));
    store(is_spot(beside), out[0] + x);
    const Vec own = load(in[0][0][0] + x);
    store(
        hn::Max(ramp(own - floor, kSpotClutter / 3, kSpotClutter), ramp(own, params.threshold, 1)),
        out[1] + x);
    store(floor, out[2] + x);
  }
}

void judge_spots(const SpotLevels& params, const Windows& in, Row out, int count) {
  const Vec clipped = splat(params.clipped);
  for (int x = 0; x < count; x += kLanes) {
    const Vec share = load(in[0][0][0] + x) * ramp(load(in[1][0][0] + x), kCrowded, kCrowded / 3);
    const Vec foot =
        mix(at_most(load(in[2][0][0] + x), 0.9F * params.clipped), clipped, splat(kSpotFoot));
    const Vec slope = share * splat(kSpotGain) * clipped / (clipped - foot);
    store(load(in[3][0][0] + x), out[0] + x);
    store(slope, out[1] + x);
    store(slope * foot, out[2] + x);
  }
}

const LampOps& table() {
  static constexpr LampOps kOps = {
      .measure_glare = measure_glare,
      .judge_lamps = judge_lamps,
      .find_spots = find_spots,
      .judge_spots = judge_spots,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(LampOps, lamp_ops)
#endif
