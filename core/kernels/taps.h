// A kernel sampled on a grid of pixels. The taps of either form sum to 1.
#pragma once

#include <vector>

namespace bokeh {

// A radius in samples along each axis.
struct Radii {
  double x = 0;
  double y = 0;
  Radii scaled(double by_x, double by_y) const { return {x * by_x, y * by_y}; }
  bool operator==(const Radii&) const = default;
};

struct Taps {
  enum class Form { separable, direct };

  // A direct kernel is walked in strips of this many columns, each over only its lit rows.
  static constexpr int kStripColumns = 6;
  struct Strip {
    int first_row = 0;
    int end_row = 0;
  };

  Form form = Form::separable;
  int reach_x = 0;
  int reach_y = 0;

  // Separable: the weight of the sample at (±i, ±j) is the sum over t of
  // horizontal[i * terms + t] * vertical[j * terms + t].
  int terms = 0;
  std::vector<float> horizontal;
  std::vector<float> vertical;

  // Direct: the weight of the sample at (i - reach_x, j - reach_y) is weights[j * pitch() + i].
  std::vector<float> weights;
  std::vector<Strip> strips;
  int pitch() const { return static_cast<int>(strips.size()) * kStripColumns; }
};

}  // namespace bokeh
