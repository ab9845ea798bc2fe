// What the colours of a map say about how it was drawn.
#pragma once

#include <optional>
#include <span>

#include "map/colour_scale.h"

namespace bokeh {

// The one of R, G and B that holds anything, if the other two stay within `noise` of its peak.
std::optional<int> only_colour(std::span<const Rgb> pixels, float noise);

struct Palette {
  int labels = 0;      // flat colours with no shades near them
  float labelled = 0;  // the share of the pixels that have one of those
  float dimmest = 1;   // the largest channel of the darkest label
  Rgb commonest = {};  // of all colours
  int commonest_count = 0;
};

Palette palette_of(std::span<const Rgb> pixels);

}  // namespace bokeh
