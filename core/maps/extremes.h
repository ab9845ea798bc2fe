// Downsamples a map to the maximum and minimum of each square block (max and min pooling). The
// results are the two Extreme channels of map_ops.h: the maximum, and the negated minimum.
#pragma once

#include "maps/map.h"

namespace bokeh {

// Takes either one channel of values or the Extreme channels. Gives the Extreme channels of each
// 2x2 block, at half the width and height.
Port halve_to_extremes(Graph& graph, const Port& finer);

// Gives the Extreme channels of each block of `map`. A block's side is 2^halvings of the frame's
// pixels, and must be larger than one of the map's own samples.
Port read_extremes(Graph& graph, const Map& map, Edge edge, int halvings);

// Like read_extremes(), but gives only the maximum, which takes half the time.
Port read_maxima(Graph& graph, const Map& map, Edge edge, int halvings);

}  // namespace bokeh
