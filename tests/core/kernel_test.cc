// The kernels themselves: the method's identity, and each table's stated figures.
#include <gtest/gtest.h>

#include <cmath>

#include "base/portable_math.h"
#include "design/designs.h"
#include "lens/shapes.h"
#include "support/system.h"

namespace bokeh::test {
namespace {

double stated(std::string_view file, std::string_view figure) {
  return std::stod(std::string(file.substr(file.find(figure)).substr(figure.size())));
}

TEST(Kernel, EachComponentIsSeparableAndRound) {
  const Kernel kernel = builtin_kernel("classic", 6);
  for (const Component& component : kernel.components()) {
    for (const double x : {0.0, 0.3, -0.8, 1.2}) {
      for (const double y : {0.1, -0.55, 1.0}) {
        EXPECT_LT(
            std::abs(component.wave(x) * component.wave(y) - component.wave(std::hypot(x, y))),
            1e-13);
      }
    }
  }
}

TEST(Kernel, TheClassicDiscsHaveThePublishedRipple) {
  constexpr std::array kPublished = {0.232628, 0.077295, 0.027447, 0.010925, 0.004116, 0.001987};
  for (int components = 1; components <= 6; ++components) {
    const Figures figures = measure(builtin_kernel("classic", components));
    const double ripple = std::max(figures.ripple_inside, figures.ripple_outside);
    EXPECT_NEAR(ripple / kPublished[components - 1], 1, 0.002) << components;
  }
}

TEST(Kernel, EachDesignedTableHasItsStatedFigures) {
  for (const std::string shape : {"disc", "smooth", "bubble", "ring"}) {
    for (int components = 1; components <= 6; ++components) {
      SCOPED_TRACE(shape + std::to_string(components));
      const std::string_view file = builtin_kernel_file(shape, components);
      const Kernel kernel = builtin_kernel(shape, components);
      const Figures figures = measure(kernel);
      EXPECT_EQ(kernel.components().size(), components);
      EXPECT_NEAR(figures.ripple_outside / stated(file, "ripple outside"), 1, 1e-4);
      EXPECT_NEAR(figures.half_height_radius / stated(file, "half-height radius"), 1, 1e-4);
      EXPECT_NEAR(figures.largest_term / stated(file, "largest term"), 1, 1e-4);
      if (shape == "disc") {
        EXPECT_NEAR(figures.ripple_inside / stated(file, "ripple inside"), 1, 1e-4);
      } else {
        const Profile profile =
            Profile::parse(read_file(in_project("core/lens/profiles/" + shape + ".txt")), shape);
        EXPECT_NEAR(profile_error(profile, {}, kernel) / stated(file, "fit error"), 1, 1e-4);
      }
    }
  }
}

TEST(Kernel, SofteningAGaussianAddsTheVariances) {
  const Kernel soft = builtin_kernel("gauss", 1).softened(0.5);
  const double variance = 1 / (2 * std::log(2)) + 0.25;
  EXPECT_NEAR(soft.at(1.3) / soft.at(0), std::exp(-1.3 * 1.3 / (2 * variance)), 1e-12);
}

TEST(PortableMath, IsWithinItsBound) {
  for (int i = -9999; i < 10000; i += 7) {
    const double x = i / 100.0;
    ASSERT_NEAR(portable_exp(x) / std::exp(x), 1, 1e-13) << x;
    ASSERT_LT(std::abs(portable_phasor(x) - std::polar(1.0, x)), 1e-13) << x;
  }
}

}  // namespace
}  // namespace bokeh::test
