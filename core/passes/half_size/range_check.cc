// Compares the minimum and maximum of each block of a result with those of the source around it.
#include "passes/half_size/range_check.h"

#include <algorithm>
#include <cmath>

#include "passes/half_size/tuning.h"

namespace bokeh {
namespace {

using namespace half_size_tuning;

constexpr int kLog2Block = 4;  // a block is 16x16 samples

float maximum_of(const FloatImage& image) {
  return std::ranges::max(std::span(image.row(0), image.count()));
}

int brightness_planes(const Input& source) {
  return source.light.is_yuv ? 1 : source.picture.colours;
}

}  // namespace

float RangeCheck::excess(const Input& source, const Output& result, int reach) {
  const int colours = source.picture.colours;
  for (int i = 0; i < colours; ++i) {
    measure(source.picture.planes[i], allowed_[i]);
    for (FloatImage& blocks : allowed_[i]) ops_.dilate(blocks, (reach >> kLog2Block) + 1, blocks);
  }
  find_highlights(source);
  // These edge modes bring in colours from the far side of the frame.
  const bool is_local = source.edge != Edge::wrap && source.edge != Edge::panorama;

  float most = 0;
  for (int i = 0; i < colours; ++i) {
    if ((result.plane_mask >> i & 1) == 0) continue;
    measure(result.picture.planes[i], found_);
    for (const int extreme : {kMax, kNegatedMin}) {
      const FloatImage& found = found_[extreme];
      const FloatImage& allowed = allowed_[i][extreme];
      const bool may_be_boosted = extreme == kMax && i < brightness_planes(source);
      if (!may_be_boosted || maximum_of(is_boosted_) == 0)
        most = std::max(most, (maximum_of(found) - maximum_of(allowed)) / kFarOutsideRange);
      for (size_t block = 0; is_local && block < found.count(); ++block) {
        if (may_be_boosted && is_boosted_[block] > 0) continue;
        most = std::max(most, (found[block] - allowed[block]) / kFarOutsideLocalRange);
      }
    }
  }
  return most;
}

// Fills is_boosted_ from allowed_.
void RangeCheck::find_highlights(const Input& source) {
  const bool boosts = source.light.gain > 0 || source.light.lamp_gain > 0;
  const auto planes = std::span(allowed_).first(brightness_planes(source));
  ops_.transform(is_boosted_, planes[0][kMax].size(), [&](size_t block) {
    const auto is_bright = [&](const Extremes& plane) {
      return plane[kMax][block] > kLeastHighlight;
    };
    return boosts && std::ranges::any_of(planes, is_bright) ? 1.0F : 0.0F;
  });
}

// Measures the plane's signals. Floats are usually linear light, so their square roots are taken to
// make them comparable to a signal.
void RangeCheck::measure(const Plane& plane, Extremes& extremes) {
  const Map samples = {.picture = Picture::grey(plane), .is_final = true};
  blocks_.reshape(std::ldexp(plane.width, -kLog2Block), std::ldexp(plane.height, -kLog2Block),
                  kExtremes, 0);
  blocks_.fill(runner_, [&](Graph& graph) {
    return read_extremes(graph, samples, Edge::clamp, kLog2Block);
  });
  const auto as_signal = [&](float value) {
    return plane.format.is_float() ? std::copysign(std::sqrt(std::abs(value)), value) : value;
  };
  for (const int extreme : {kMax, kNegatedMin}) {
    FloatImage& image = extremes[extreme].reshape(blocks_.area().size());
    for (int y = 0; y < image.height(); ++y) {
      const float* row = blocks_.row(y, 0)[extreme];
      std::transform(row, row + image.width(), image.row(y), as_signal);
    }
  }
}

}  // namespace bokeh
