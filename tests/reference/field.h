// The reference is the slow twin of core/: whole planes of doubles, libm, and plain 2-D sums. It
// shares no code with the library.
#pragma once

#include <cstddef>
#include <vector>

namespace bokeh::reference {

class Field {
 public:
  Field(int width, int height)
      : width_(width), height_(height), values_(static_cast<size_t>(width) * height) {}

  template <class ValueAt>
  Field(int width, int height, const ValueAt& value_at) : Field(width, height) {
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) at(x, y) = value_at(x, y);
    }
  }

  int width() const { return width_; }
  int height() const { return height_; }
  double& at(int x, int y) { return values_[static_cast<size_t>(y) * width_ + x]; }
  double at(int x, int y) const { return values_[static_cast<size_t>(y) * width_ + x]; }

  // Anywhere, by a BOKEH_EDGE_* mode.
  double beyond(int x, int y, int edge) const;

  Field operator*(const Field& other) const;

 private:
  int width_;
  int height_;
  std::vector<double> values_;
};

// `spot` is what a point opens into. Its sides are odd, and it is scaled here to sum to 1.
Field convolve(const Field& field, const Field& spot, int edge);

}  // namespace bokeh::reference
