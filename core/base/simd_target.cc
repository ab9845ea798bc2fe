// Chooses a Highway target for each context.
#include "base/simd_target.h"

#include "base/simd_dispatch.h"
#include "bokeh.h"

// This must follow simd_dispatch.h, whose HWY_DISABLED_TARGETS it obeys.
#include <hwy/targets.h>

namespace bokeh {
namespace {

// The mask of Highway targets that a BOKEH_SIMD_* limit allows. Highway gives better targets lower
// bits, and x86 lower bits than ARM, so negating a target's bit selects it and all lesser ones.
int64_t targets_up_to(int simd_limit) {
  switch (simd_limit) {
    case BOKEH_SIMD_NONE: return 0;
    case BOKEH_SIMD_SSSE3: return -HWY_SSSE3;
    case BOKEH_SIMD_SSE4: return -HWY_SSE4;
    case BOKEH_SIMD_AVX2: return -HWY_AVX2;
    case BOKEH_SIMD_NEON: return HWY_ARCH_X86 ? 0 : -1;
    default: return -1;
  }
}

}  // namespace

// Highway's own dispatch has one choice for the whole process; each context needs its own.
Target choose_target(int simd_limit) {
  const int64_t allowed =
      (hwy::SupportedTargets() & HWY_TARGETS & targets_up_to(simd_limit)) | HWY_STATIC_TARGET;
  hwy::ChosenTarget chosen;
  chosen.Update(allowed);
  return {chosen.GetIndex(), hwy::TargetName(allowed & -allowed)};
}

}  // namespace bokeh
