// A kernel sampled on a grid of pixels. The taps of either form sum to 1.
#pragma once

#include <variant>
#include <vector>

#include "base/geometry.h"

namespace bokeh {

// The axes along which resampling has smoothed the picture enough for sharper taps.
struct Coarse {
  bool x = false;
  bool y = false;
};

struct Footprint {
  int reach_x = 0;
  int reach_y = 0;

  // The kernel's columns, counted from its centre, in the order in which they are summed.
  std::vector<int> columns;
  int sums() const { return static_cast<int>(columns.size()); }
};

// The same on both sides of each axis. Term t is vertical[j * terms + t] down.
// Across, it is 1 at columns[t], 0 at the other terms' columns, and at each remaining column
// columns[terms + i] it is horizontal[t * (sums() - terms) + i].
struct SeparableTaps : Footprint {
  int terms = 0;
  std::vector<float> horizontal;
  std::vector<float> vertical;
};

// Each column has a run of the weights. If it continues the column before it, they are
// only the differences from that, which for a flat shape lie on its outline.
struct DirectTaps : Footprint {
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

// A shape that changes over the picture, sampled at a lattice of nodes. Between two rows of nodes
// the taps are blended, and between two columns the results.
struct ZonedTaps : Footprint {
  // The taps of a node and of the one below it, which differ only in their weights' values.
  struct Strip {
    DirectTaps upper;
    DirectTaps lower;
  };

  int across = 0;  // nodes, the first of them at sample 0
  int down = 0;
  int spacing_x = 0;  // in samples
  int spacing_y = 0;
  size_t most_weights = 0;
  std::vector<Strip> strips;  // row after row, down - 1 of them
};

using Taps = std::variant<SeparableTaps, DirectTaps, ZonedTaps>;

inline const Footprint& footprint_of(const Taps& taps) {
  return std::visit([](const Footprint& footprint) -> const Footprint& { return footprint; }, taps);
}

// Keeps the taps' memory if they have that form already.
template <class Form>
Form& in_form(Taps& taps) {
  return std::holds_alternative<Form>(taps) ? std::get<Form>(taps) : taps.emplace<Form>();
}

}  // namespace bokeh
