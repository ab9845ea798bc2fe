// Builds a histogram of a map's colours, and finds the flat ones in it.
#include "maps/palette.h"

#include <algorithm>
#include <cmath>

#include "maps/tuning.h"

namespace bokeh {
namespace {

using namespace map_tuning;

// One bin of the histogram: the first colour that fell into it, and the number of pixels.
struct Swatch {
  Rgb colour;
  int count;
};

// The largest difference in any one channel.
float distance(const Rgb& p, const Rgb& q) {
  return std::max({std::abs(p[0] - q[0]), std::abs(p[1] - q[1]), std::abs(p[2] - q[2])});
}

}  // namespace

std::optional<int> only_colour(std::span<const Rgb> pixels, float noise) {
  Rgb peaks = {};
  for (const Rgb& pixel : pixels) {
    for (size_t c = 0; c < 3; ++c) peaks[c] = std::max(peaks[c], pixel[c]);
  }
  const auto* greatest = std::ranges::max_element(peaks);
  if (std::ranges::count_if(peaks, [&](float peak) { return peak > noise * *greatest; }) != 1)
    return {};
  return static_cast<int>(greatest - peaks.begin());
}

Palette palette_of(std::span<const Rgb> pixels) {
  std::array<Swatch, 256> bins{};
  size_t used = 0;
  for (const Rgb& pixel : pixels) {
    size_t i = 0;
    while (i < used && distance(bins[i].colour, pixel) > kSameColour) ++i;
    if (i == used && used < bins.size()) bins[used++].colour = pixel;
    if (i < used) ++bins[i].count;
  }

  const std::span swatches = std::span(bins).first(used);
  Palette palette;
  for (const auto& [colour, count] : swatches) {
    if (count > palette.commonest_count) {
      palette.commonest = colour;
      palette.commonest_count = count;
    }
    int shades = -count;
    for (const Swatch& other : swatches)
      shades += distance(colour, other.colour) < kShade ? other.count : 0;
    if (count <= kOverShades * std::max(shades, 1)) continue;
    palette.labelled += static_cast<float>(count + shades) / static_cast<float>(pixels.size());
    palette.dimmest = std::min(palette.dimmest, std::ranges::max(colour));
  }
  return palette;
}

}  // namespace bokeh
