// The presets: good settings for a job, which may improve from one release to the next.
#pragma once

#include "base/geometry.h"

namespace bokeh {

// Sets the fields that a BOKEH_PRESET_* stands for, for a frame of this size. It reads params.map.
void apply_preset(int preset, Size frame, bokeh_params& params);

}  // namespace bokeh
