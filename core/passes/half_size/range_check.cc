// Compares the minimum and maximum of each plane of a result with the source's.
#include "passes/half_size/range_check.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace bokeh {

float RangeCheck::excess(const Input& source, const Output& result) {
  constexpr float kLeastHighlight = 0.75F;  // a signal above this may have been boosted
  const int colours = source.picture.colours;
  const int brightness_planes = source.light.is_yuv ? 1 : colours;
  std::array<std::array<float, kExtremes>, 3> allowed{};
  bool has_highlights = false;
  for (int i = 0; i < colours; ++i) {
    allowed[i] = extremes_of(source.picture.planes[i]);
    has_highlights |= i < brightness_planes && allowed[i][kMax] > kLeastHighlight;
  }
  const bool may_brighten = has_highlights && (source.light.gain > 0 || source.light.lamp_gain > 0);
  float most = 0;
  for (int i = 0; i < colours; ++i) {
    if ((result.plane_mask >> i & 1) == 0) continue;
    const auto found = extremes_of(result.picture.planes[i]);
    most = std::max(most, found[kNegatedMin] - allowed[i][kNegatedMin]);
    if (!may_brighten || i >= brightness_planes)
      most = std::max(most, found[kMax] - allowed[i][kMax]);
  }
  return most;
}

// Returns the plane's greatest signal and the negative of its least. Floats are usually linear
// light, so their square roots are taken to make them comparable to a signal.
std::array<float, kExtremes> RangeCheck::extremes_of(const Plane& plane) {
  constexpr int kHalvings = 4;
  const Map samples = {.picture = Picture::grey(plane), .is_final = true};
  blocks_.reshape(std::ldexp(plane.width, -kHalvings), std::ldexp(plane.height, -kHalvings),
                  kExtremes, 0);
  blocks_.fill(runner_,
               [&](Graph& graph) { return read_extremes(graph, samples, Edge::clamp, kHalvings); });
  const auto [width, height] = blocks_.area().size();
  std::array<float, kExtremes> extremes{};
  for (const int extreme : {kMax, kNegatedMin}) {
    float most = std::numeric_limits<float>::lowest();
    for (int y = 0; y < height; ++y)
      most = std::max(most, std::ranges::max(std::span(blocks_.row(y, 0)[extreme], width)));
    extremes[extreme] =
        plane.format.is_float() ? std::copysign(std::sqrt(std::abs(most)), most) : most;
  }
  return extremes;
}

}  // namespace bokeh
