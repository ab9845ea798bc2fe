// Converts false-colour depth maps back to depth. A "colour scale" is a colour map such as turbo or
// viridis: a lookup table of 256 colours, or "steps", from far to near.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rows/graph.h"

namespace bokeh {

// R, G and B signals, nominally from 0 to 1.
using Rgb = std::array<float, 3>;

// How well a set of colours matches the best of the known colour scales.
struct ScaleFit {
  int scale = 0;          // the index of that scale in colour_scales.inc
  float error = 1;        // the colours' mean squared RGB distance from it, with outliers capped
  bool is_close = false;  // whether most colours are on it, allowing for video compression
};

// Returns the known scale that `colours` lie closest to.
ScaleFit fit_colour_scale(std::span<const Rgb> colours);

// Returns the name of the scale with this index, for messages.
const char* name_of_scale(int scale);

// The inverse of one colour scale: finds the position along the scale of any colour.
class ColourScale {
 public:
  static constexpr int kSteps = 256;

  // Selects a scale by its index, and builds its lookup tables unless it is already selected.
  void choose(int scale);

  // Takes R, G and B signals. Gives their position on the scale, from 0 (far) to 1 (near), as the
  // two Weighted channels (see map_ops.h). Where two colours have been mixed, as chroma subsampling
  // does at edges, the mixture is off the scale and gets almost no weight.
  Port read(Graph& graph, const Port& rgb) const;

 private:
  class Reader;

  static constexpr int kCells = 32;  // the size of the 3D lookup table along each of R, G and B

  int scale_ = -1;
  std::array<Rgb, kSteps> colours_{};
  // For each step: dot(colour - colours_[step], gradients_[step]) is the colour's offset in steps.
  std::array<Rgb, kSteps> gradients_{};
  std::vector<uint8_t> nearest_;  // the 3D lookup table: the nearest step to each cell's centre
};

}  // namespace bokeh
