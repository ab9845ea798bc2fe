// What may be asked of a frame. The check, the filter's clamp and the run all decide it here.
#pragma once

#include <string>

#include "bokeh.h"
#include "kernels/lens.h"

namespace bokeh {

// The largest radius, in rows, that any pixel may be blurred by.
double largest_radius(const bokeh_params& params, const Look& look, double pixel_aspect);

// Gives `params` the nearest values that are allowed, and says what was wrong. The result is empty
// if nothing was. `map` is optional, and only its tags are read.
std::string fit(bokeh_params& params, const Look& look, double pixel_aspect,
                const bokeh_image* map);

}  // namespace bokeh
