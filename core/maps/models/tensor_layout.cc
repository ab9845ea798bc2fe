// Infers the layout of a model's input and output tensors from their dimensions.
#include "maps/models/tensor_layout.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace bokeh {
namespace {

constexpr int64_t kColours = 3;

// Interprets three dimensions as (channels, rows, columns), or with `has_channels_last` as (rows,
// columns, channels). Returns nothing if that gives an implausible size for a map.
std::optional<MapLayout> layout_with(const Dimensions& three, bool has_channels_last) {
  constexpr int64_t kLeastSide = 8;
  const int64_t channels = three[has_channels_last ? 2 : 0];
  const int64_t height = three[has_channels_last ? 0 : 1];
  const int64_t width = three[has_channels_last ? 1 : 2];
  if (channels < 1 || std::min(width, height) < kLeastSide ||
      std::max(width, height) > BOKEH_MAX_SIDE)
    return {};
  return MapLayout{{static_cast<int>(width), static_cast<int>(height)},
                   static_cast<size_t>(channels),
                   has_channels_last};
}

// Whether `map` is `picture` scaled, allowing for each side to have been rounded.
bool has_proportions_of(Size map, Size picture) {
  const double across = 1.0 * map.width / picture.width;
  const double down = 1.0 * map.height / picture.height;
  return std::abs(across - down) <= 1.0 / picture.width + 1.0 / picture.height;
}

}  // namespace

PictureAxes picture_axes_of(const Dimensions& dimensions) {
  const auto refusal = [&] {
    return UnsuitableModel("it takes ", text_of(dimensions), ", and not one colour picture");
  };
  const size_t count = dimensions.size();
  if (count < 3 || count > 5) throw refusal();

  PictureAxes axes = {.channel = count - 3, .row = count - 2};
  if (dimensions[count - 1] == kColours && dimensions[count - 3] != kColours) {
    axes = {.channel = count - 1, .row = count - 3};
  } else if (count == 5 && dimensions[1] == kColours && dimensions[2] != kColours) {
    axes.channel = 1;  // a video model's batch, channels, frames, rows and columns
  }
  for (size_t axis = 0; axis < count; ++axis) {
    const bool is_side = axis == axes.row || axis == axes.row + 1;
    const int64_t size = dimensions[axis];
    const bool fits = is_side ? size <= BOKEH_MAX_SIDE
                              : size <= 0 || size == (axis == axes.channel ? kColours : 1);
    if (!fits) throw refusal();
  }
  return axes;
}

MapLayout map_layout_of(const Dimensions& dimensions, Size picture, PictureAxes picture_axes) {
  Dimensions three = dimensions;
  std::erase(three, 1);
  if (three.size() == 2) three.insert(three.begin(), 1);

  // A model with many classes may have more channels than columns, so the sizes alone do not say
  // whether the channels come first or last. Try both. Prefer the layout that has the input
  // picture's aspect ratio, and if both have it, the one with the input's channel order. Failing
  // that, prefer a square map, and then the one with fewer channels.
  std::optional<MapLayout> best;
  const auto merit = [&](const MapLayout& layout) {
    const bool is_alike = has_proportions_of(layout.size, picture);
    return std::tuple(
        is_alike, is_alike && layout.has_channels_last == picture_axes.has_channels_last(),
        layout.size.width == layout.size.height, -static_cast<int64_t>(layout.channels));
  };
  for (const bool has_channels_last : {false, true}) {
    const auto layout = three.size() == 3 ? layout_with(three, has_channels_last) : std::nullopt;
    if (layout && (!best || merit(*layout) > merit(*best))) best = layout;
  }
  if (!best) throw UnsuitableModel("it gives ", text_of(dimensions), ", and not a map");
  return *best;
}

}  // namespace bokeh
