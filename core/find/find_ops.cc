#include "find/find_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "find/find_ops.cc"
#include <hwy/foreach_target.h>

#include "simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

void follow_picture(const float& toe, const InputRows& in, Row out, int count) {
  const float from = toe;
  const auto [line, brightness, unused] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec cover =
        hn::MulAdd(load(line[0] + x), clamp01(load(brightness[0] + x)), load(line[1] + x));
    store(ramp(cover, from, 1 - from), out[0] + x);
  }
}

const FindOps& table() {
  static constexpr FindOps kOps = {
      .follow_picture = follow_picture,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(FindOps, find_ops)
#endif
