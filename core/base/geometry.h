#pragma once

#include <algorithm>

namespace bokeh {

// Rows are computed in whole blocks of this many floats, the widest vector of any target.
inline constexpr int kBlock = 16;

constexpr int round_up_to_block(int count) { return (count + kBlock - 1) & -kBlock; }

// Columns or rows. They may lie outside the frame, where the edge mode defines the picture.
struct Span {
  int begin = 0;
  int end = 0;

  int size() const { return end - begin; }
  bool empty() const { return end <= begin; }
  Span grown(int by) const { return {begin - by, end + by}; }
  Span within(Span other) const { return {std::max(begin, other.begin), std::min(end, other.end)}; }
  Span joined(Span other) const {
    return empty() ? other : Span{std::min(begin, other.begin), std::max(end, other.end)};
  }

  // The samples that touch these, on a grid that is halved or doubled so many times.
  Span coarser(int halvings) const { return {begin >> halvings, -(-end >> halvings)}; }
  Span finer(int doublings) const { return {begin * (1 << doublings), end * (1 << doublings)}; }

  Span in_blocks() const { return {begin & -kBlock, round_up_to_block(end)}; }
  bool operator==(const Span&) const = default;
};

struct Rect {
  Span columns;
  Span rows;
};

// A radius in samples along each axis.
struct Radii {
  double x = 0;
  double y = 0;
  Radii scaled(double by_x, double by_y) const { return {x * by_x, y * by_y}; }
  bool operator==(const Radii&) const = default;
};

}  // namespace bokeh
