// Rasterises the iris with exact area coverage, as font rasterisers do. Each edge adds its signed
// area to the cells that it crosses, and a prefix sum along each row then gives the coverage.
#include "lens/iris.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "base/portable_math.h"

namespace bokeh {
namespace {

using Point = std::complex<double>;

// The cell that contains a coordinate. Cell i spans i - 0.5 to i + 0.5.
int cell_of(double coordinate) { return static_cast<int>(std::floor(coordinate + 0.5)); }

// Accumulates a piece of an edge that runs from x0 to x1 within row y, and has the signed vertical
// extent `height`. Each cell receives the difference between its coverage and that of its left
// neighbour.
void accumulate_in_row(double x0, double x1, int y, double height, Spot& spot) {
  const double left = std::min(x0, x1);
  const double right = std::max(x0, x1);
  for (int x = cell_of(left); x <= cell_of(right); ++x) {
    const double from = std::max(left, x - 0.5);
    const double to = std::min(right, x + 0.5);
    const double share = right > left ? height * ((to - from) / (right - left)) : height;
    const double covered = x + 0.5 - (from + to) / 2;
    spot.at(x, y) += share * covered;
    if (x < spot.reach_x()) spot.at(x + 1, y) += share * (1 - covered);
  }
}

// Adds the signed area coverage of one edge of the aperture's outline to `spot`, as a scanline
// rasteriser does. The edge is split into a piece for each row that it crosses.
void accumulate_edge(Point from, Point to, Spot& spot) {
  if (from.imag() == to.imag()) return;
  const auto x_at = [&](double y) {
    return from.real() +
           (to.real() - from.real()) * ((y - from.imag()) / (to.imag() - from.imag()));
  };
  const double top = std::min(from.imag(), to.imag());
  const double bottom = std::max(from.imag(), to.imag());
  const double sign = to.imag() < from.imag() ? 1 : -1;  // a clockwise outline rises on the left
  for (int y = cell_of(top); y <= cell_of(bottom); ++y) {
    const double y0 = std::max(top, y - 0.5);
    const double y1 = std::min(bottom, y + 0.5);
    accumulate_in_row(x_at(y0), x_at(y1), y, sign * (y1 - y0), spot);
  }
}

}  // namespace

Iris::Iris(int blades, double roundness) : points_(kMaxPoints / blades * blades) {
  const int per_blade = points_ / blades;
  const double half_blade = std::numbers::pi / blades;
  const std::span outline = std::span(outline_).first(points_);
  for (int i = 0; i < points_; ++i) {
    const double off_centre = (2.0 * (i % per_blade) / per_blade - 1) * half_blade;
    // The distance to a straight side in this direction, if the corners are at distance 1.
    const double straight = portable_phasor(half_blade).real() / portable_phasor(off_centre).real();
    const Point direction = portable_phasor(2 * std::numbers::pi * i / points_);
    outline[i] =
        (straight + roundness * (1 - straight)) * Point(direction.imag(), -direction.real());
  }
  // Measure the area by the shoelace formula, and scale it to that of the unit disc.
  double area = 0;
  for (int i = 0; i < points_; ++i) {
    area += portable_product(std::conj(outline[i]), outline[(i + 1) % points_]).imag() / 2;
  }
  for (Point& point : outline) point *= std::sqrt(std::numbers::pi / area);
}

void Iris::draw(Radii radius, std::complex<double> turn, Spot& spot) const {
  const auto placed = [&](int i) {
    const Point point = portable_product(outline_[i % points_], turn);
    return Point(point.real() * radius.x, point.imag() * radius.y);
  };
  for (int i = 0; i < points_; ++i) accumulate_edge(placed(i), placed(i + 1), spot);
  for (int y = -spot.reach_y(); y <= spot.reach_y(); ++y) {
    for (int x = -spot.reach_x(); x < spot.reach_x(); ++x) spot.at(x + 1, y) += spot.at(x, y);
  }
}

}  // namespace bokeh
