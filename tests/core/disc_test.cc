// What a single light opens into.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

struct Light {
  Frame frame;
  int x;
  int y;
};

// `shift` moves the light against the coarse grids.
Light blurred_pixel(double radius, const std::string& options, int shift = 0) {
  const int centre = static_cast<int>(1.5 * radius) / 16 * 16 + 32;
  const int side = 2 * centre + 16;
  const int x = centre + shift;
  const int y = centre + shift / 2;
  return {blur(lit_pixel(side, side, x, y), text("r=", radius, ":", options)), x, y};
}

void expect_clean_disc(double radius, const char* quality, int shift) {
  SCOPED_TRACE(text("radius ", radius, ", ", quality, ", shift ", shift));
  const auto [frame, centre_x, centre_y] = blurred_pixel(radius, text("quality=", quality), shift);
  double ghost = 0;
  std::vector<double> inner;
  for (int y = 0; y < frame.height(); ++y) {
    for (int x = 0; x < frame.width(); ++x) {
      const double distance = std::hypot(x - centre_x, y - centre_y);
      if (distance > 1.25 * radius + 2) ghost = std::max(ghost, std::abs(frame.code(0, x, y)));
      if (distance <= 0.7 * radius) inner.push_back(frame.code(0, x, y));
    }
  }
  const double level =
      std::accumulate(inner.begin(), inner.end(), 0.0) / static_cast<double>(inner.size());
  const auto [dimmest, brightest] = std::minmax_element(inner.begin(), inner.end());
  EXPECT_LT(ghost / level, 0.0003);
  EXPECT_LT(std::max(*brightest / level - 1, 1 - *dimmest / level), 0.035);
  EXPECT_NEAR(half_height_radius(frame, centre_x, centre_y, 1.3 * radius), radius,
              0.3 + 0.015 * radius);
  EXPECT_NEAR(moments(frame).energy, 1, 0.003);
}

TEST(DefaultDisc, IsCleanAtFullResolution) {
  for (int step = 0; step < 36; ++step) expect_clean_disc(6 * std::pow(1.08, step), "exact", 0);
}

TEST(DefaultDisc, IsCleanOnEveryGridAndBetweenThem) {
  for (int step = 0; step < 150; ++step) {
    for (const int shift : {step % 16, (step + 3) % 16})
      expect_clean_disc(6 * std::pow(1.025, step), "normal", shift);
  }
}

TEST(DefaultDisc, IsCleanAtTheLargestRadii) {
  for (const double radius : {441.0, 1024.0}) expect_clean_disc(radius, "normal", 5);
}

TEST(DefaultDisc, HasNoneOfTheClassicDiscsGhosts) {
  const auto brightest_outside = [](const char* shape) {
    const Light light = blurred_pixel(32, text("quality=exact:shape=", shape));
    return moments(light.frame,
                   [&](int x, int y) { return std::hypot(x - light.x, y - light.y) > 42; })
        .peak;
  };
  EXPECT_GT(brightest_outside("classic"), 10 * brightest_outside("disc"));
}

TEST(Shapes, RadiusMeansTheSameForEach) {
  for (const char* shape : {"disc", "classic", "smooth", "bubble", "ring", "gauss"}) {
    for (int components = 1; components <= 6; ++components) {
      const Light light =
          blurred_pixel(30, text("shape=", shape, ":c=", components, ":quality=exact"));
      EXPECT_NEAR(half_height_radius(light.frame, light.x, light.y, 45), 30, 0.3)
          << shape << components;
    }
  }
}

TEST(Shapes, EachHasItsProfile) {
  const auto centre_over_rim = [](const char* shape) {
    const Light light = blurred_pixel(40, text("quality=exact:shape=", shape));
    return level_around(light.frame, light.x, light.y, 4) /
           level_around(light.frame, light.x, light.y, 34);
  };
  EXPECT_NEAR(centre_over_rim("disc"), 1, 0.045);  // a ripple of 2% either way
  EXPECT_GT(centre_over_rim("smooth"), 1.3);
  EXPECT_NEAR(centre_over_rim("bubble"), 0.55, 0.2);
  EXPECT_NEAR(centre_over_rim("ring"), 0, 0.05);
  EXPECT_NEAR(centre_over_rim("gauss"), std::exp2(0.85 * 0.85 - 0.01), 0.03);
}

TEST(Shapes, SoftnessWidensTheRimAndKeepsTheRadius) {
  double last_outside = 0;
  for (const double softness : {0.0, 0.25, 0.5, 1.0}) {
    const Light light = blurred_pixel(24, text("softness=", softness));
    const double outside =
        level_around(light.frame, light.x, light.y, 28) / moments(light.frame).peak;
    EXPECT_GT(outside, last_outside);
    EXPECT_NEAR(half_height_radius(light.frame, light.x, light.y, 40), 24, 0.6);
    last_outside = outside;
  }
  EXPECT_GT(last_outside, 0.25);
}

TEST(CoarseGrid, AMovingLightDoesNotShimmer) {
  for (const char* quality : {"normal", "draft"}) {
    for (const double radius : {12.0, 17.0, 23.0, 29.0, 41.0, 55.0, 101.0}) {
      const Light first = blurred_pixel(radius, text("quality=", quality));
      const double level = 1 / (std::numbers::pi * radius * radius);
      for (int shift = 1; shift < 8; ++shift) {
        const Light light = blurred_pixel(radius, text("quality=", quality), shift);
        const Frame moved_back = first.frame.blank().paint([&](int, int x, int y) {
          return level_at(light.frame, x + light.x - first.x, y + light.y - first.y);
        });
        SCOPED_TRACE(text(quality, " at radius ", radius, ", shift ", shift));
        const Region inside = [&](int x, int y) {
          return std::hypot(x - first.x, y - first.y) < 0.6 * radius;
        };
        EXPECT_LT(largest_difference(moved_back, first.frame, inside) / level, 0.015);
        // On the rim, where the move itself changes a pixel by several times as much.
        EXPECT_LT(largest_difference(moved_back, first.frame) / level, 0.09);
        EXPECT_NEAR(moments(light.frame).x, light.x, 0.01);
        EXPECT_NEAR(moments(light.frame).radius_x, moments(first.frame).radius_x, 0.02);
      }
    }
  }
}

TEST(CoarseGrid, AColouredLightHasNoFringeOnAnotherColour) {
  const Frame source = coloured(Frame("gbrp", 256, 256), [](int x, int y) {
    return std::hypot(x - 128, y - 128) < 9 ? Rgba{1, 0.8, 0.4, 1} : Rgba{0.05, 0.05, 0.25, 1};
  });
  for (const double radius : {9.0, 30.0, 75.0}) {
    // Light is only ever added to the night, so its blue must not dip around the disc.
    const Frame result = blur(source, text("r=", radius));
    for (int x = 128; x < 256; ++x)
      EXPECT_GE(result.code(2, x, 128), source.code(2, 0, 0) - 3) << radius << " at " << x;
  }
}

TEST(CoarseGrid, AColouredLightKeepsItsColourToTheRim) {
  const Frame source = coloured(Frame("gbrp16", 256, 256), [](int x, int y) {
    return std::abs(x - 128) < 2 && std::abs(y - 128) < 2 ? Rgba{1, 0.5, 0.2, 1} : Rgba{};
  });
  for (const double radius : {4.0, 10.0, 20.0, 39.0, 52.0, 60.0}) {
    const Frame result = blur(source, text("r=", radius, ":transfer=bt1886"));
    const Region lit = [&](int x, int y) {
      return result.code(0, x, y) > 0.15 * result.code(0, 128, 128);
    };
    const Frame expected = result.blank().paint([&](int c, int x, int y) {
      return result.code(0, x, y) * std::array{1.0, 0.5, 0.2}[c];
    });
    EXPECT_LT(largest_difference(result, expected, lit), 0.002 * 65535) << radius;
  }
}

}  // namespace
}  // namespace bokeh::test
