#include "lamps/lamp_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lamps/lamp_ops.cc"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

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
  constexpr float kBrightAround = 0.7F;
  constexpr float kDaylight = 0.36F;
  constexpr float kShareOfSky = 0.35F;  // of the scene, clipped
  const auto [near, wide, unused] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec clipped = load(wide[1] + x);
    const Vec ambient = (load(wide[0] + x) - clipped) / at_least(splat(1) - clipped, 1e-3F);
    const Vec is_lamp = ramp(load(near[0] + x), kBrightAround, 0) * ramp(ambient, kDaylight, 0) *
                        ramp(clipped, kShareOfSky, kShareOfSky / 2);
    store(is_lamp * is_lamp, out[0] + x);
  }
}

const LampOps& table() {
  static constexpr LampOps kOps = {
      .measure_glare = measure_glare,
      .judge_lamps = judge_lamps,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(LampOps, lamp_ops)
#endif
