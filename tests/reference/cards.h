// A thin lens before flat, textured cards, by tracing rays. It knows nothing of layers or mattes.
#pragma once

#include <functional>
#include <vector>

#include "support/scenes.h"

namespace bokeh::reference {

using Rgb = std::array<double, 3>;  // linear light

struct Card {
  double depth = 0;  // as in a depth map: 1 is near
  std::function<bool(double x, double y)> covers;
  std::function<Rgb(double x, double y)> light;
};

struct Cards {
  int width = 0;
  int height = 0;
  std::vector<Card> cards;  // the nearest first; the last covers everything

  // As gbrpf32. A card's blur has the radius `radius * |depth - focus|`; 0 gives a pinhole's
  // picture.
  test::Frame photograph(double radius, double focus) const;

  // At each pixel's centre, as a renderer's Z pass is.
  test::Frame depth_map() const;

  // How much of each pixel the cards at least this near cover.
  test::Frame matte(double least_depth) const;
};

}  // namespace bokeh::reference
