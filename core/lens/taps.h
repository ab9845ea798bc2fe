// Taps are the weights of a blur kernel, sampled on a grid of pixels. They come in three forms, and
// in each the whole kernel sums to 1.
#pragma once

#include <variant>
#include <vector>

#include "base/geometry.h"

namespace bokeh {

// The axes along which the picture has been downsampled. Resampling has smoothed it along those, so
// the taps need less anti-aliasing, and can be sharper.
struct Coarse {
  bool x = false;
  bool y = false;
};

// What all forms of taps have in common. The kernel spans -reach to reach samples along each axis.
struct Footprint {
  int reach_x = 0;
  int reach_y = 0;

  // The horizontal offsets of the kernel's columns from its centre, in the order in which they are
  // summed. A convolution computes one partial sum for each. SeparableTaps list only offsets of 0
  // and above, as each also stands for its mirror image.
  std::vector<int> columns;
  int sums() const { return static_cast<int>(columns.size()); }
};

// A kernel that is symmetric about both axes, as a sum of `terms` products of a vertical and a
// horizontal filter. For term t:
// - The vertical tap at j rows from the centre is vertical[j * terms + t].
// - The horizontal tap is 1 at columns[t], and 0 at the rest of the first `terms` columns. At
//   columns[terms + i] it is horizontal[t * (sums() - terms) + i].
struct SeparableTaps : Footprint {
  int terms = 0;
  std::vector<float> horizontal;
  std::vector<float> vertical;
};

// A kernel of any shape, stored sparsely column by column. runs[i] describes columns[i], which
// takes the next 2 * pairs entries of `weights`. A column may be stored as its differences from the
// previous one. For a flat shape, those are nonzero only along the outline.
struct DirectTaps : Footprint {
  struct Weight {
    int row = 0;  // counted from the kernel's top row
    float value = 0;
  };
  struct Run {
    int pairs = 0;           // half the number of weights, which is padded to be even
    bool continues = false;  // the weights are differences from the previous column
  };
  std::vector<Weight> weights;
  std::vector<Run> runs;
};

// A kernel that varies over the picture (cat's eyes), sampled at the nodes of a regular lattice.
// Between two rows of nodes, the taps are interpolated. Between two columns of nodes, the
// convolution's results are.
struct ZonedTaps : Footprint {
  // The taps of one node and of the node below it. They have the same layout, and differ only in
  // the values of their weights.
  struct Strip {
    DirectTaps upper;
    DirectTaps lower;
  };

  int across = 0;     // the number of columns of nodes; the first is at sample 0
  int down = 0;       // the number of rows of nodes, likewise
  int spacing_x = 0;  // between nodes, in samples
  int spacing_y = 0;
  size_t most_weights = 0;    // the largest number of weights in any node's taps
  std::vector<Strip> strips;  // row-major: down - 1 rows of `across`; any more are unused
};

using Taps = std::variant<SeparableTaps, DirectTaps, ZonedTaps>;

inline const Footprint& footprint_of(const Taps& taps) {
  return std::visit([](const Footprint& footprint) -> const Footprint& { return footprint; }, taps);
}

// Returns `taps` as the given form, switching to it if necessary. Taps that already have that form
// keep their content and their allocated memory.
template <class Form>
Form& in_form(Taps& taps) {
  return std::holds_alternative<Form>(taps) ? std::get<Form>(taps) : taps.emplace<Form>();
}

}  // namespace bokeh
