// Settings and a macro for Highway's dynamic dispatch. Include it before Highway's headers in each
// file that is compiled once for each SIMD target.
#pragma once

#include <iterator>

// SVE's vectors have no size at compile time, so they cannot be kept in arrays. Every CPU that has
// it also has NEON.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

// Defines `Ops::of(Target)`, from the table() that each target's namespace has.
#define BOKEH_EXPORT_OPS(Ops)                                             \
  namespace bokeh {                                                       \
  HWY_EXPORT(table);                                                      \
  const Ops& Ops::of(Target target) {                                     \
    constexpr bool kHasChoice = std::size(HWY_DISPATCH_TABLE(table)) > 1; \
    return HWY_DISPATCH_TABLE(table)[kHasChoice ? target.index : 0]();    \
  }                                                                       \
  }
