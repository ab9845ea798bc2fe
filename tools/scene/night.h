#pragma once

#include "canvas.h"

namespace bokeh {

enum class View { picture, depth, matte };

// A street at night with a signpost for a subject, `seconds` into the clip. Any size of canvas
// shows the whole of it.
void draw_night(const Canvas& canvas, int width, int height, View view, double seconds);

}  // namespace bokeh
