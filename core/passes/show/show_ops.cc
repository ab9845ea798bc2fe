// The SIMD implementation of ShowOps. Highway compiles this file once for each instruction set.
#include "passes/show/show_ops.h"

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "passes/show/show_ops.cc"
#include <hwy/foreach_target.h>

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

void scale(const Scale& params, const Row& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    const Vec value = in ? load(in[0] + x) : splat(0);
    for (int c = 0; c < params.channels; ++c)
      store(clamp01(hn::MulAdd(value, splat(params.gain), splat(params.offset))), out[c] + x);
  }
}

void tint(const Tint& params, const TintInputs<Row>& in, Row out, int count) {
  // The tints for in front, in focus and behind. Each has gains for R, G and B, and then the gain
  // for a grey picture.
  constexpr std::array<std::array<float, 4>, 3> kTints = {
      {{1, 0.12F, 0.08F, 0.3F}, {0.25F, 1, 0.25F, 1}, {0.08F, 0.2F, 1, 0.08F}}};
  // Black is raised to this fraction of white, so that it shows its tint too.
  constexpr float kLift = 0.06F;
  const auto [light, depth, matte] = in;
  for (int x = 0; x < count; x += kLanes) {
    Vec in_front = splat(0);
    Vec behind = splat(1);
    if (depth.first != nullptr) {
      const Vec offset = load(depth[0] + x) - splat(params.sharpest);
      const auto blurred = [&](Vec by, float scale) HWY_ATTR {
        return ramp((by - splat(params.sharp_within)) * splat(scale), 0.5F, 1.5F);
      };
      in_front = blurred(offset, params.front_scale);
      behind = blurred(hn::Neg(offset), params.behind_scale);
    }
    const Vec background = matte ? splat(1) - load(matte[0] + x) : splat(1);
    const Vec alpha = params.has_alpha ? load(light[params.colours] + x) : splat(1);
    Vec grey = splat(0);
    for (int c = 0; c < params.colours; ++c) grey = grey + load(light[c] + x);
    grey = hn::MulAdd(grey, splat((1 - kLift) / static_cast<float>(params.colours)),
                      alpha * splat(kLift * params.white));
    for (int c = 0; c < params.colours; ++c) {
      const auto of = [&](size_t place)
                          HWY_ATTR { return splat(kTints[place][params.colours == 1 ? 3 : c]); };
      store(grey * mix(mix(of(1), of(0), in_front * background), of(2), behind * background),
            out[c] + x);
    }
    if (params.has_alpha) store(alpha, out[params.colours] + x);
  }
}

const ShowOps& table() {
  static constexpr ShowOps kOps = {
      .scale = scale,
      .tint = tint,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(ShowOps)
#endif
