// The vector code of the row operations in lamp_ops.h.
#include "maps/lamps/lamp_ops.h"

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "maps/lamps/lamp_ops.cc"
#include <hwy/foreach_target.h>

#include "base/vector-inl.h"
#include "maps/lamps/tuning.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

using namespace lamp_tuning;

void measure_glare(const Glare& params, const Row& in, Row out, int count) {
  const auto [colours, clipped] = params;
  const Row light = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec peak = hn::Max(hn::Max(load(light[0] + x), load(light[colours / 2] + x)),
                             load(light[colours - 1] + x));
    const Vec brightness = clamp01(peak * splat(1 / clipped));
    const Vec fourth = brightness * brightness * (brightness * brightness);
    store(brightness, out[kBrightness] + x);
    store(fourth * fourth, out[kClipping] + x);
    store(peak, out[kPeak] + x);
  }
}

// A lamp is small, so the area around it is dim on average. Two more tests tell a lamp from sky
// that shows between leaves: the wider scene must be darker than daylight, and little of it
// clipped.
void judge_lamps(const NoParams& /*params*/, const JudgeLampsInputs<Row>& in, Row out, int count) {
  const auto [near, wide] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec clipped = load(wide[kClipping] + x);
    // The mean brightness of the scene's unclipped pixels.
    const Vec ambient =
        (load(wide[kBrightness] + x) - clipped) / at_least(splat(1) - clipped, 1e-3F);
    const Vec is_lamp = ramp(load(near[kBrightness] + x), kBrightSurroundings, 0) *
                        ramp(ambient, kDaylight, 0) *
                        ramp(clipped, kMostClippedFraction, kMostClippedFraction / 2);
    store(is_lamp * is_lamp, out[0] + x);
  }
}

void find_spots(const SpotLevels& params, const FindSpotsInputs<Window>& in, Row out, int count) {
  const float room = 1 - params.threshold;
  for (int x = 0; x < count; x += kLanes) {
    const Vec floor = load(in.surroundings[0][0] + x);
    const auto is_spot = [&](Vec peak) HWY_ATTR {
      return ramp(peak, params.threshold + kSpotBegins * room,
                  params.threshold + kSpotClipped * room) *
             ramp(peak - floor, kSpotContrast / 2, kSpotContrast);
    };
    Vec beside = splat(0);
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i)
      beside = hn::Max(beside, load(in.peaks[i / 3 - 1][0] + x + (i % 3 - 1)));
    store(is_spot(beside), out[kBesideSpot] + x);
    const Vec own = load(in.peaks[0][0] + x);
    store(
        hn::Max(ramp(own - floor, kSpotClutter / 3, kSpotClutter), ramp(own, params.threshold, 1)),
        out[kBusy] + x);
    store(floor, out[kSurroundings] + x);
  }
}

// A spot's added light is a linear function of the pixel's light. It is 0 at `foot`, a little above
// the surroundings, and reaches kSpotGain of what a lamp would get at the clipping point.
void judge_spots(const SpotLevels& params, const JudgeSpotsInputs<Row>& in, Row out, int count) {
  const Vec clipped = splat(params.clipped);
  for (int x = 0; x < count; x += kLanes) {
    const Vec share =
        load(in.beside_spot[0] + x) * ramp(load(in.crowding[0] + x), kCrowded, kCrowded / 3);
    const Vec foot = mix(at_most(load(in.surroundings[0] + x), 0.9F * params.clipped), clipped,
                         splat(kSpotFoot));
    const Vec slope = share * splat(kSpotGain) * clipped / (clipped - foot);
    store(load(in.lamps[0] + x), out[kIsLamp] + x);
    store(slope, out[kSpotSlope] + x);
    store(slope * foot, out[kSpotOffset] + x);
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
BOKEH_EXPORT_OPS(LampOps)
#endif
