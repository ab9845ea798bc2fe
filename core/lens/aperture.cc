// Rasterises a picture of an aperture by box filtering, with a summed-area table.
#include "lens/aperture.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/portable_math.h"

namespace bokeh {
namespace {

double length(double x, double y) { return std::sqrt(x * x + y * y); }

}  // namespace

Aperture::Aperture(std::span<const float> transmission, int width, double aspect)
    : width_(width),
      height_(static_cast<int>(transmission.size()) / width),
      half_size_{std::min(aspect, 1.0), std::min(1 / aspect, 1.0)},
      sums_(static_cast<size_t>(width_ + 1) * (height_ + 1)) {
  const size_t pitch = width_ + 1;
  for (int y = 0; y < height_; ++y) {
    double row = 0;
    for (int x = 0; x < width_; ++x) {
      const float light = transmission[static_cast<size_t>(y) * width_ + x];
      row += light;
      sums_[(y + 1) * pitch + x + 1] = sums_[y * pitch + x + 1] + row;
      if (light == 0) continue;
      const double far_x = (std::abs(2 * x + 1 - width_) + 1) * half_size_.x / width_;
      const double far_y = (std::abs(2 * y + 1 - height_) + 1) * half_size_.y / height_;
      reach_ = std::max(reach_, length(far_x, far_y));
    }
  }
  if (reach_ == 0) {
    refuse(
        "the picture is all black or transparent, so it lets no light through; "
        "draw the opening in white");
  }
}

double Aperture::integral_up_to(double x, double y) const {
  x = std::clamp((x / half_size_.x + 1) / 2, 0.0, 1.0) * width_;
  y = std::clamp((y / half_size_.y + 1) / 2, 0.0, 1.0) * height_;
  const int column = std::min(static_cast<int>(x), width_ - 1);
  const int row = std::min(static_cast<int>(y), height_ - 1);
  const auto along = [&](int j) {
    const double* sum = &sums_[static_cast<size_t>(j) * (width_ + 1) + column];
    return sum[0] + (x - column) * (sum[1] - sum[0]);
  };
  return along(row) + (y - row) * (along(row + 1) - along(row));
}

// Each cell is rotated back into the picture's coordinates, and approximated there by an
// axis-aligned box with the same centre. That is exact for rotations by multiples of 90 degrees.
void Aperture::draw(Radii radius, std::complex<double> turn, Spot& spot) const {
  const double half_x = length(turn.real() / radius.x, turn.imag() / radius.y) / 2;
  const double half_y = length(turn.imag() / radius.x, turn.real() / radius.y) / 2;
  for (int y = -spot.reach_y(); y <= spot.reach_y(); ++y) {
    for (int x = -spot.reach_x(); x <= spot.reach_x(); ++x) {
      const auto centre = portable_product({x / radius.x, y / radius.y}, std::conj(turn));
      const auto band = [&](double edge) {
        return integral_up_to(centre.real() + half_x, edge) -
               integral_up_to(centre.real() - half_x, edge);
      };
      spot.at(x, y) = band(centre.imag() + half_y) - band(centre.imag() - half_y);
    }
  }
}

}  // namespace bokeh
