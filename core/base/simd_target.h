// Chooses the SIMD instruction set, which Highway calls a target.
//
// Vector code is reached through tables of row operations (the *Ops structs), which are compiled
// once for each target. An operation does the same IEEE arithmetic on a pixel in the same order
// whatever the vector width, so all targets with fused multiply-add give the same bits. Unless it
// says otherwise, it takes a pixel count that is a multiple of kBlock, and may use the padding
// around its rows (see kSlack).
#pragma once

#include <cstddef>

namespace bokeh {

struct Target {
  size_t index = 0;  // in Highway's dispatch tables
  const char* name = "";
};

// Returns the best target that the CPU supports, up to `simd_limit`, which is a BOKEH_SIMD_*.
Target choose_target(int simd_limit);

}  // namespace bokeh
