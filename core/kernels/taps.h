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

// The axes along which resampling has smoothed the picture enough for sharper taps.
struct Coarse {
  bool x = false;
  bool y = false;
};

struct Taps {
  enum class Form { separable, direct };

  Form form = Form::separable;
  int reach_x = 0;
  int reach_y = 0;

  // The kernel's columns, counted from its centre, in the order in which they are summed.
  std::vector<int> columns;
  int sums() const { return static_cast<int>(columns.size()); }

  // Separable, and the same on both sides of each axis. Term t is vertical[j * terms + t] down.
  // Across, it is 1 at columns[t], 0 at the other terms' columns, and at each remaining column
  // columns[terms + i] it is horizontal[t * (sums() - terms) + i].
  int terms = 0;
  std::vector<float> horizontal;
  std::vector<float> vertical;

  // Direct: each column has a run of the weights. If it continues the column before it, they are
  // only the differences from that, which for a flat shape lie on its outline.
  struct Weight {
    int row = 0;  // from the kernel's top
    float value = 0;
  };
  struct Run {
    int pairs = 0;  // of weights
    bool continues = false;
  };
  std::vector<Weight> weights;
  std::vector<Run> runs;
};

}  // namespace bokeh
