// Implements FindOps. Highway compiles this file once for each instruction set.
#include "maps/find/find_ops.h"

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "maps/find/find_ops.cc"
#include <hwy/foreach_target.h>

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

void follow_picture(const float& toe, const FollowPictureInputs<Row>& in, Row out, int count) {
  const float from = toe;
  const auto [line, brightness, added] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec coverage = hn::MulAdd(load(line[kSlope] + x), clamp01(load(brightness[0] + x)),
                                    load(line[kOffset] + x));
    const Vec alpha = ramp(coverage, from, 1 - from);
    store(added.first != nullptr ? hn::Max(alpha, load(added[0] + x)) : alpha, out[0] + x);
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
BOKEH_EXPORT_OPS(FindOps)
#endif
