// The numbers that were tuned for depth at half size. tests/core/lens_truth_test.cc and
// draft_test.cc judge them. Users pin the bytes that they give.
#pragma once

#include "depth/tuning.h"

namespace bokeh::draft_tuning {

// Halving a picture and enlarging it again blurs it as much as a first disc of 2 pixels.
constexpr Fineness kDraft = {2, 2, {0, 19, 48}, 1.2, 0};

// The difference of layers under one sample at which it begins to be an edge, and twice that at
// which it wholly is. Less splits slopes too. It must stay below 1, or a sample could lose a
// surface.
constexpr float kLeastStep = 0.6F;

// The least deviation of a surface's colour, and what an impure one's is, as shares of the
// difference between the two. More of the first gives the back more of what is unexplained.
constexpr float kLeastDeviation = 0.02F;
constexpr float kImpureDeviation = 2;

// A thin surface's colour is dimmed by this many deviations of the colour behind it. More keeps the
// light of lamps behind hair, and gives them some of the hair's too.
constexpr float kLampSpread = 2;

// The same between pixels at full size. Less takes the sharpness out of steep slopes.
constexpr float kOutlineStep = 0.75F;

// Beside a pixel in focus, colours count as telling its cover once they differ by this share of
// their size. More is steadier on noise, and loses faint hairs.
constexpr float kLeastContrast = 0.1F;

// The share of such a pixel's cover that is laid in sharp. Some of its light has gone into the
// blurred background already, so with all of it a thin bar would gain light between pixels.
constexpr float kOutlineShare = 0.75F;

}  // namespace bokeh::draft_tuning
