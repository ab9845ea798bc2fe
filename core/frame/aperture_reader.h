#pragma once

#include "bokeh.h"
#include "kernels/lens.h"

namespace bokeh {

// The shape that a picture of an aperture shows. It has the same bits on every CPU.
Shape read_aperture(const bokeh_image& image);

}  // namespace bokeh
