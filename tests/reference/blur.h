#pragma once

#include "reference/light.h"
#include "support/options.h"

namespace bokeh::reference {

Light convolve(const Light& light, const Field& spot, int edge);

// What the filter means by these options, whatever their quality. A map is a black and white matte
// of the frame's size; for depth and soft mattes the truth is in cards.h. `planes` is not modelled.
test::Frame blur(const test::Frame& source, const test::Options& options,
                 const test::Frame* map = nullptr);

// The same through a hard-edged disc.
test::Frame blur_by_ideal_disc(const test::Frame& source, const test::Options& options);

}  // namespace bokeh::reference
