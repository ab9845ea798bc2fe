// The choice of an instruction set.
//
// A folder with vector code has a table of row operations, compiled for each target. An operation
// does the same IEEE arithmetic on a pixel in the same order whatever the vector width, so all
// targets with fused multiply-add give the same bits. Unless it says otherwise, it takes a count
// that is a multiple of kBlock and may use the slack around its rows.
#pragma once

#include <cstddef>

namespace bokeh {

struct Target {
  size_t index = 0;  // in Highway's dispatch tables
  const char* name = "";
};

// The best that the CPU has, up to a BOKEH_SIMD_* limit.
Target choose_target(int simd_limit);

}  // namespace bokeh
