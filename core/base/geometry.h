// Intervals, sizes and rectangles, and the edge modes that extend a picture past its borders.
#pragma once

#include <algorithm>

#include "bokeh.h"

namespace bokeh {

// Rows are computed in whole blocks of this many floats, the widest vector of any target.
inline constexpr int kBlock = 16;

constexpr int round_up_to_block(int count) { return (count + kBlock - 1) & -kBlock; }

// A half-open interval [begin, end) of columns or rows. It may reach outside the frame, where the
// edge mode defines the picture.
struct Span {
  int begin = 0;
  int end = 0;

  int size() const { return end - begin; }
  bool empty() const { return end <= begin; }
  Span grown(int by) const { return {begin - by, end + by}; }
  // The intersection, which may be empty.
  Span within(Span other) const { return {std::max(begin, other.begin), std::min(end, other.end)}; }
  // The smallest span that contains both. This span may be empty, but `other` should not be.
  Span joined(Span other) const {
    return empty() ? other : Span{std::min(begin, other.begin), std::max(end, other.end)};
  }

  // The span that covers this one after the resolution is halved, or doubled, so many times.
  // coarser() rounds outwards.
  Span coarser(int halvings) const { return {begin >> halvings, -(-end >> halvings)}; }
  Span finer(int doublings) const { return {begin * (1 << doublings), end * (1 << doublings)}; }

  // This span, rounded outwards to multiples of kBlock.
  Span in_blocks() const { return {begin & -kBlock, round_up_to_block(end)}; }
  bool operator==(const Span&) const = default;
};

// A width and a height in pixels.
struct Size {
  int width = 0;
  int height = 0;
  bool operator==(const Size&) const = default;
};

struct Rect {
  Span columns;
  Span rows;

  Size size() const { return {columns.size(), rows.size()}; }
  bool operator==(const Rect&) const = default;
};

inline Rect rect_of(Size size) { return {{0, size.width}, {0, size.height}}; }

// A radius in samples along each axis.
struct Radii {
  double x = 0;
  double y = 0;
  Radii scaled(double by_x, double by_y) const { return {x * by_x, y * by_y}; }
  bool operator==(const Radii&) const = default;
};

// How a picture is extended past its borders. `panorama` wraps left and right, and mirrors top and
// bottom.
enum class Edge {
  mirror = BOKEH_EDGE_MIRROR,
  clamp = BOKEH_EDGE_CLAMP,
  wrap = BOKEH_EDGE_WRAP,
  panorama = BOKEH_EDGE_PANORAMA
};

// The edge mode that applies horizontally, and vertically: mirror, clamp or wrap.
inline Edge across(Edge edge) { return edge == Edge::panorama ? Edge::wrap : edge; }
inline Edge down(Edge edge) { return edge == Edge::panorama ? Edge::mirror : edge; }

// Maps any index i to the index from 0 to size - 1 that the edge mode takes its sample from. `edge`
// is the mode of one axis, from across() or down(). Mirroring repeats the edge sample: -1 gives 0.
inline int index_inside(int i, int size, Edge edge) {
  if (i >= 0 && i < size) return i;
  if (edge == Edge::clamp) return std::clamp(i, 0, size - 1);
  const int period = edge == Edge::mirror ? 2 * size : size;
  if (i < -period || i >= period) i %= period;
  if (i < 0) i += period;
  return i < size ? i : period - 1 - i;
}

}  // namespace bokeh
