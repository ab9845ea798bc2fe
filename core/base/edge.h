#pragma once

#include <algorithm>

#include "bokeh.h"

namespace bokeh {

enum class Edge {
  mirror = BOKEH_EDGE_MIRROR,
  clamp = BOKEH_EDGE_CLAMP,
  wrap = BOKEH_EDGE_WRAP,
  panorama = BOKEH_EDGE_PANORAMA
};

// What it comes to along each axis.
inline Edge across(Edge edge) { return edge == Edge::panorama ? Edge::wrap : edge; }
inline Edge down(Edge edge) { return edge == Edge::panorama ? Edge::mirror : edge; }

// The index from 0 to size - 1 whose sample stands at index i, however far outside that is.
inline int index_inside(int i, int size, Edge edge) {
  if (i >= 0 && i < size) return i;
  if (edge == Edge::clamp) return std::clamp(i, 0, size - 1);
  const int period = edge == Edge::mirror ? 2 * size : size;
  if (i < -period || i >= period) i %= period;
  if (i < 0) i += period;
  return i < size ? i : period - 1 - i;
}

}  // namespace bokeh
