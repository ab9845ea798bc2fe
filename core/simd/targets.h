// Comes before Highway's headers in each file that is compiled once a target.
#pragma once

// SVE's vectors have no size at compile time, so they cannot be kept in arrays. Every CPU that has
// it also has NEON.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
