// Analyses the colours of a map's pixels, to tell a mask in one primary colour or a segmentation
// mask in flat colours from a photograph or a gradient.
#pragma once

#include <optional>
#include <span>

#include "maps/colour_scale.h"

namespace bokeh {

// Returns the index of the only one of R, G and B that is in use, if the peaks of the other two are
// at most `noise` times its peak. Returns nothing otherwise, or if all pixels are black.
std::optional<int> only_colour(std::span<const Rgb> pixels, float noise);

// A summary of the colours in a set of pixels. A "label" is a flat colour that is much more common
// than the similar shades around it, as a class's colour is in a segmentation mask.
struct Palette {
  float labelled = 0;  // the fraction of the pixels that have a label's colour or a shade of it
  float dimmest = 1;   // max(R, G, B) of the darkest label
  Rgb commonest = {};  // the most frequent colour, whether or not it is a label
  int commonest_count = 0;  // how many pixels have that colour
};

// Groups `pixels` by colour, and returns the summary. Only the first 256 different colours count.
Palette palette_of(std::span<const Rgb> pixels);

}  // namespace bokeh
