#include "maps/models/feature_map.h"

#include <algorithm>

namespace bokeh {
namespace {

Rect coarser(Rect area, int halvings) {
  return {area.columns.coarser(halvings), area.rows.coarser(halvings)};
}

Size size_of_plane(const Tensor& tensor) {
  return {static_cast<int>(tensor.dimensions.rbegin()[0]),
          static_cast<int>(tensor.dimensions.rbegin()[1])};
}

Dimensions with_plane(Dimensions dimensions, Size size) {
  dimensions.rbegin()[0] = size.width;
  dimensions.rbegin()[1] = size.height;
  return dimensions;
}

// Where a part of the picture lies in a feature map.
class Window {
 public:
  Window(const Tensor& whole, Size picture, Rect part)
      : whole_(whole), area_(coarser(part, feature_halvings(whole, picture).value())) {}

  Dimensions dimensions() const { return with_plane(whole_.dimensions, area_.size()); }

  // Calls visit(offset, length) for each row of the window, in bytes of the whole feature map.
  template <class Visit>
  void for_each_row(const Visit& visit) const {
    const auto [width, height] = size_of_plane(whole_);
    const size_t element = element_size(whole_.type);
    const size_t row = element * width;
    for (size_t plane = 0; plane < whole_.bytes.size(); plane += row * height) {
      for (int y = area_.rows.begin; y < area_.rows.end; ++y)
        visit(plane + y * row + element * area_.columns.begin, element * area_.columns.size());
    }
  }

 private:
  const Tensor& whole_;
  Rect area_;
};

}  // namespace

std::optional<int> feature_halvings(const Tensor& tensor, Size picture) {
  for (int halvings = 0; tensor.dimensions.size() >= 2 && halvings <= kMostFeatureHalvings;
       ++halvings) {
    if (coarser(rect_of(picture), halvings).size() == size_of_plane(tensor)) return halvings;
  }
  return {};
}

Tensor cut_features(const Tensor& whole, Size picture, Rect part) {
  const Window window(whole, picture, part);
  Tensor features = {whole.type, window.dimensions(), {}};
  features.bytes.reserve(element_count(features.dimensions) * element_size(whole.type));
  window.for_each_row([&](size_t offset, size_t length) {
    const std::byte* row = &whole.bytes[offset];
    features.bytes.insert(features.bytes.end(), row, row + length);
  });
  return features;
}

Tensor resize_features(const Tensor& features, Size from, Size to) {
  const Size old_size = size_of_plane(features);
  const Size size = coarser(rect_of(to), feature_halvings(features, from).value()).size();
  const size_t element = element_size(features.type);
  Tensor resized = {features.type, with_plane(features.dimensions, size), {}};
  resized.bytes.resize(element_count(resized.dimensions) * element);
  const auto nearest = [](int i, int count, int old_count) -> size_t {
    return (2 * i + 1) * old_count / (2 * count);
  };
  std::byte* next = resized.bytes.data();
  const size_t old_row = element * old_size.width;
  for (size_t plane = 0; plane < features.bytes.size(); plane += old_row * old_size.height) {
    for (int y = 0; y < size.height; ++y) {
      const std::byte* row =
          &features.bytes[plane + old_row * nearest(y, size.height, old_size.height)];
      for (int x = 0; x < size.width; ++x)
        next = std::copy_n(row + element * nearest(x, size.width, old_size.width), element, next);
    }
  }
  return resized;
}

void paste_features(const Tensor& features, Size picture, Rect part, Tensor& whole) {
  const Window window(whole, picture, part);
  if (features.type != whole.type || features.dimensions != window.dimensions())
    throw UnsuitableModel("its state does not follow the size of the picture");
  const std::byte* next = features.bytes.data();
  window.for_each_row([&](size_t offset, size_t length) {
    std::copy_n(next, length, &whole.bytes[offset]);
    next += length;
  });
}

}  // namespace bokeh
