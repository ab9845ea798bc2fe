#include <gmock/gmock.h>

#include <cmath>

#include "base/error.h"
#include "design/designs.h"
#include "lens/kernel_file.h"

namespace bokeh::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

// Measured here with libm, not by the designer.
double ripple(const Kernel& kernel, double from, double to, double wanted) {
  double worst = 0;
  for (int i = 0; i <= 8000; ++i) {
    const double r2 = std::pow(std::lerp(from, to, i / 8000.0), 2);
    double sum = 0;
    for (const auto& [a, b, cosine, sine] : kernel.components()) {
      sum += std::exp(-a * r2) * (cosine * std::cos(b * r2) + sine * std::sin(b * r2));
    }
    worst = std::max(worst, std::abs(sum - wanted));
  }
  return worst;
}

double inside(const Kernel& kernel) { return ripple(kernel, 0, 1, 1); }
double outside(const Kernel& kernel) { return ripple(kernel, kernel.reach(), 8, 0); }
double worst(const Kernel& kernel) { return std::max(inside(kernel), outside(kernel)); }

TEST(DesignDisc, BeatsTheArticle) {
  EXPECT_LT(worst(design_disc({.components = 5}, {})), 0.0038);
  EXPECT_LT(worst(design_disc({.components = 6}, {})), 0.0015);
}

TEST(DesignDisc, IsEquirippleAndGainsFromEachComponentAtAnyTransition) {
  for (const double transition : {0.05, 0.4, 1.0}) {
    double last = 0.5;
    for (const int components : {1, 2, 3, 5, 8}) {
      const Kernel kernel = design_disc({components, transition}, {});
      SCOPED_TRACE(concat(components, " components at transition ", transition));
      EXPECT_LT(worst(kernel), 0.8 * last);
      last = worst(kernel);
      if (last > 1e-6) {
        EXPECT_NEAR(inside(kernel) / outside(kernel), 1, 0.1);
      }
    }
  }
}

TEST(DesignDisc, TradesRippleByTheStopWeight) {
  const Kernel kernel = design_disc({.components = 4, .stop_weight = 100}, {});
  EXPECT_NEAR(inside(kernel) / outside(kernel), 100, 5);
  EXPECT_LT(outside(kernel), 0.00056);
}

TEST(DesignDisc, RepeatsItselfShowsProgressAndSurvivesItsFile) {
  int stages = 0;
  const Kernel kernel = design_disc({.components = 3}, [&](std::string_view, double) { ++stages; });
  EXPECT_GE(stages, 3);
  EXPECT_EQ(design_disc({.components = 3}, {}), kernel);
  EXPECT_EQ(parse_kernel(format_kernel(kernel), "saved"), kernel);
}

TEST(DesignDisc, RefusesSettingsOutOfRange) {
  EXPECT_THAT([] { design_disc({.components = 9}, {}); },
              ThrowsMessage<Error>(HasSubstr("from 1 to 8")));
  EXPECT_THAT([] { design_disc({.transition = 0.01}, {}); },
              ThrowsMessage<Error>(HasSubstr("from 0.05 to 1")));
  EXPECT_THAT([] { design_disc({.stop_weight = 0}, {}); },
              ThrowsMessage<Error>(HasSubstr("weight")));
}

TEST(DesignProfile, FitsATableInAnyUnits) {
  std::string table;
  for (int i = 0; i <= 40; ++i)
    table += concat(0.3 * i, " ", 900 * (1 + std::cos(i * M_PI / 40)), "\n");
  const Kernel kernel = design_profile(Profile::parse(table, "cosine"), {.components = 3}, {});
  const double unit = kernel.half_height_radius();
  for (const double r : {0.0, 0.5, 1.0, 1.5, 1.9}) {
    EXPECT_NEAR(kernel.at(r * unit), (1 + std::cos(r * M_PI / 2)) / 2, 0.01) << r;
  }
}

TEST(DesignFourier, SharesOneEnvelopeAndHasHalos) {
  const Kernel kernel = design_fourier({.components = 5}, 1);
  const auto components = kernel.components();
  for (size_t k = 0; k < components.size(); ++k) {
    EXPECT_EQ(components[k].decay, 1);
    EXPECT_NEAR(components[k].frequency - components[0].frequency,
                static_cast<double>(k) * (components[1].frequency - components[0].frequency), 1e-9);
  }
  EXPECT_LT(ripple(kernel, 0, 0.8, 1), 0.2);
  EXPECT_GT(outside(kernel), 0.02);
}

}  // namespace
}  // namespace bokeh::test
