// The limits that depend on several options together, or on a map's format. bokeh_params_check(),
// bokeh_params_fit() (with which the filter clamps its options) and the Engine all use these
// functions, so they always agree.
#pragma once

#include <string>

#include "bokeh.h"
#include "lens/lens.h"

namespace bokeh {

// Returns the largest vertical radius, in pixels, by which any pixel may be blurred. That is
// BOKEH_MAX_RADIUS, except with quality=exact, where time and memory may set a lower limit.
// `pixel_aspect` is a pixel's displayed width over its height.
double largest_radius(const bokeh_params& params, const Look& look, double pixel_aspect);

// Replaces a radius that is too large, or a map_channel that `map` does not have, with the nearest
// allowed value. Returns a message that says what was wrong, or an empty string if nothing was.
// `map` may be null. Only its format is read, and not its pixels.
std::string fit(bokeh_params& params, const Look& look, double pixel_aspect,
                const bokeh_image* map);

}  // namespace bokeh
