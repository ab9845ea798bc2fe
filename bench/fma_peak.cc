#include "fma_peak.h"

#include <benchmark/benchmark.h>

#include <array>

#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)  // as in the core

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fma_peak.cc"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

double spin(int rounds) {
  constexpr int kChains = 12;  // more than latency times ports, and fewer than the registers
  float seed = 0.5F;
  benchmark::DoNotOptimize(seed);
  const Vec factor = splat(seed);
  std::array<Vec, kChains> chains;
  for (Vec& chain : chains) chain = splat(seed += 1);
  for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (Vec& chain : chains) chain = hn::MulAdd(chain, factor, factor);
  }
  Vec sum = splat(0);
  for (const Vec& chain : chains) sum = sum + chain;
  benchmark::DoNotOptimize(hn::GetLane(sum));
  return 1.0 * rounds * kChains * kLanes;
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bokeh {

HWY_EXPORT(spin);

double spin_fused_multiply_adds(Target target, int rounds) {
  constexpr bool kHasChoice = std::size(HWY_DISPATCH_TABLE(spin)) > 1;
  return HWY_DISPATCH_TABLE(spin)[kHasChoice ? target.index : 0](rounds);
}

}  // namespace bokeh
#endif
