#pragma once

#include "base/simd_target.h"

namespace bokeh {

// Does nothing but independent fused multiply-adds on the widest vectors, and returns how many.
double spin_fused_multiply_adds(Target target, int rounds);

}  // namespace bokeh
