// Dilation and erosion: the greatest or the least value around each pixel.
#pragma once

#include "rows/graph.h"

namespace bokeh {

// Dilates one channel by a disc of any radius, or erodes it if the radius is negative. Returns
// `source` if the disc is too small to reach a neighbour.
Port dilate_by_disc(Graph& graph, const Port& source, double radius);

// Dilates every channel by the square that reaches 1 or 2 pixels to each side.
Port dilate_by_square(Graph& graph, const Port& source, int reach);

}  // namespace bokeh
