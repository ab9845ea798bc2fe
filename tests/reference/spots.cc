#include "reference/spots.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <sstream>

#include "support/options.h"
#include "support/system.h"

namespace bokeh::reference {
namespace {

using std::numbers::pi;

// Integrates over the part of each pixel within `extent` radii of both axes, by the midpoint rule.
template <class Light>
Field sampled(double radius_x, double radius_y, double extent, const Light& light) {
  const int points = std::clamp(static_cast<int>(240 / std::min(radius_x, radius_y)), 6, 200);
  const int reach_x = static_cast<int>(std::ceil(extent * radius_x));
  const int reach_y = static_cast<int>(std::ceil(extent * radius_y));
  return {2 * reach_x + 1, 2 * reach_y + 1, [&](int column, int row) {
            const auto clipped = [&](double at) { return std::clamp(at, -extent, extent); };
            const double left = clipped((column - reach_x - 0.5) / radius_x);
            const double top = clipped((row - reach_y - 0.5) / radius_y);
            const double dx = (clipped((column - reach_x + 0.5) / radius_x) - left) / points;
            const double dy = (clipped((row - reach_y + 0.5) / radius_y) - top) / points;
            double sum = 0;
            for (int j = 0; j < points && dx * dy > 0; ++j) {
              for (int i = 0; i < points; ++i)
                sum += light(left + (i + 0.5) * dx, top + (j + 0.5) * dy);
            }
            return sum * dx * dy;
          }};
}

class Table {
 public:
  explicit Table(const std::string& file) {
    std::istringstream lines(file);
    for (std::string line; std::getline(lines, line);) {
      std::istringstream words(line);
      std::array<double, 4> row{};
      if (words >> row[0] >> row[1] >> row[2] >> row[3]) rows_.push_back(row);
      if (line.starts_with("transition")) stop_ = 1 + std::stod(line.substr(line.find(' ')));
    }
  }

  double stop() const { return stop_; }

  double at_square(double r2) const {
    double sum = 0;
    for (const auto& [a, b, cosine, sine] : rows_) {
      sum += std::exp(-a * r2) * (cosine * std::cos(b * r2) + sine * std::sin(b * r2));
    }
    return sum;
  }

  double half_height() const {
    constexpr int kSteps = 20000;
    std::vector<double> profile(kSteps + 1);
    for (int i = 0; i <= kSteps; ++i) profile[i] = at_square(std::pow(stop_ * i / kSteps, 2));
    const double half = *std::max_element(profile.begin(), profile.end()) / 2;
    int i = kSteps;
    while (profile[i] < half) --i;
    return stop_ * (i + (profile[i] - half) / (profile[i] - profile[i + 1])) / kSteps;
  }

 private:
  std::vector<std::array<double, 4>> rows_;
  double stop_ = 0;
};

}  // namespace

Field ideal_disc(double radius_x, double radius_y) {
  return sampled(radius_x, radius_y, 1,
                 [](double x, double y) { return x * x + y * y < 1 ? 1 : 0; });
}

Field ideal_polygon(double radius_x, double radius_y, int blades, double degrees) {
  const double apothem = std::sqrt(pi / (blades * std::tan(pi / blades)));
  return sampled(radius_x, radius_y, apothem / std::cos(pi / blades), [&](double x, double y) {
    const double from_corner = std::atan2(x, -y) - degrees * pi / 180;
    const double from_side = std::remainder(from_corner - pi / blades, 2 * pi / blades);
    return std::hypot(x, y) * std::cos(from_side) < apothem ? 1 : 0;
  });
}

Field table_spot(const std::string& shape, int components, double radius_x, double radius_y) {
  const Table table(test::read_file(test::in_project(
      test::text("core/lens/tables/", shape, "-", shape == "gauss" ? 1 : components, ".txt"))));
  const double unit = table.half_height();
  return sampled(radius_x, radius_y, table.stop() / unit, [&](double x, double y) {
    return table.at_square((x * x + y * y) * unit * unit);
  });
}

}  // namespace bokeh::reference
