#include "map/map_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "map/map_ops.cc"
#include <hwy/foreach_target.h>

#include "colour/luminance-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {
void map_level(const MapLevel& params, const InputRows& in, Row out, int count) {
  const auto [first, others, alpha] = in;
  const bool invert = params.invert;
  for (int x = 0; x < count; x += kLanes) {
    Vec level = load(first[0] + x);
    if (others.first != nullptr)
      level = luminance_of({level, load(others[0] + x), load(others[1] + x)});
    if (alpha.first != nullptr) level = level * load(alpha[0] + x);
    level = at_least(level, 0);
    level = hn::IfThenElse(level > splat(1 - 4e-6F), splat(1), level);
    store(invert ? splat(1) - level : level, out[0] + x);
  }
}

const MapOps& table() {
  static constexpr MapOps kOps = {
      .map_level = map_level,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(MapOps, map_ops)
#endif
