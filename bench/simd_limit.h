#pragma once

#include <cstdlib>

#include "bokeh.h"

namespace bokeh {

// `bench/run --avx2` sets the variable.
inline int simd_limit() {
  return std::getenv("BENCH_CPUFLAGS") != nullptr ? BOKEH_SIMD_AVX2 : BOKEH_SIMD_BEST;
}

}  // namespace bokeh
