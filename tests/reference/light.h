// Between a frame's codes and light, by the formulas of the standards.
#pragma once

#include <vector>

#include "reference/field.h"
#include "support/frame.h"

namespace bokeh::reference {

// Grey or R, G and B, with highlights expanded and times alpha; then alpha, which may be all 1.
using Light = std::vector<Field>;

// One channel by an H.273 transfer. For HLG that is scene light.
double linear_of(double signal, int transfer);
double signal_of(double light, int transfer);

Light to_light(const test::Frame& frame, const bokeh_params& params);

// In the format and with the tags of `like`.
test::Frame to_frame(const Light& light, const test::Frame& like, const bokeh_params& params);

}  // namespace bokeh::reference
