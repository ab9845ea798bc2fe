// Turns a caller's picture of an aperture into a blur shape, for bokeh_shape_from_image().
#pragma once

#include "bokeh.h"
#include "lens/lens.h"

namespace bokeh {

// Returns the shape whose transmission (0 to 1) at each point is the image's brightness times its
// alpha. A side longer than Aperture::kFinestSide is downsampled to that length, and one longer
// than BOKEH_MAX_APERTURE_SIDE is refused. Scaling uses no fused multiply-add, so the result has
// the same bits on every CPU.
Shape read_aperture(const bokeh_image& image);

}  // namespace bokeh
