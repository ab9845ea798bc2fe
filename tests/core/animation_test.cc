#include <gmock/gmock.h>

#include <cmath>

#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

TEST(Animation, ADotGrowsSmoothlyAndStaysPut) {
  constexpr double kStep = 0.05;
  const Frame dot = lit_pixel(192, 192, 95, 97);
  for (const char* look : {"quality=normal", "quality=draft", "blades=6"}) {
    Blurrer blurrer;
    Moments last = moments(dot);
    for (int step = 1; step * kStep <= 60; ++step) {
      const double radius = step * kStep;
      SCOPED_TRACE(text(look, " at radius ", radius));
      const Moments now = moments(blurrer(dot, text(look, ":r=", radius)));
      ASSERT_LT(std::hypot(now.x - 95, now.y - 97), 0.05);
      ASSERT_NEAR(now.energy, 1, 1e-3);
      // A disc's size, with the pixel's own, follows the radius, and its brightness the inverse
      // square.
      ASSERT_NEAR(std::hypot(now.radius_x, 1) - std::hypot(last.radius_x, 1), kStep, 2 * kStep);
      ASSERT_NEAR(now.peak / last.peak, 1, 5 * kStep / std::max(radius, 1.0));
      last = now;
    }
  }
}

TEST(Animation, VideoHasNoPopAtAnyChangeOfMethod) {
  const Frame source = street("yuv420p16", 160, 96);
  for (const char* quality : {"normal", "draft"}) {
    Blurrer blurrer;
    const auto frame_at = [&](int step) {
      return blurrer(source, text("r=", std::pow(1.005, step), ":quality=", quality));
    };
    EXPECT_THAT(pops(999, 1.5, frame_at), testing::IsEmpty()) << quality;
  }
}

TEST(Animation, RadiusZeroIsACopyAndLeavingItIsNoJump) {
  for (const char* format : {"yuv420p", "yuva420p", "rgba", "p010", "gbrpf32"}) {
    const Frame source = noise(format, 67, 33);
    EXPECT_EQ(blur(source, "r=0").raw(), source.raw()) << format;
    EXPECT_LE(largest_difference(blur(source, "r=0.001"), source), source.largest_code() / 255)
        << format;
  }
}

TEST(Animation, AnIrisTurnsWithoutPops) {
  const Frame dot = lit_pixel(96, 96, 48, 48);
  Blurrer blurrer;
  Frame last = blurrer(dot, "r=24:blades=5:rotation=-10");
  const double level = moments(last).peak;
  for (int step = -39; step <= 1500; ++step) {
    Frame now = blurrer(dot, text("r=24:blades=5:rotation=", step / 4.0));
    // A quarter of a degree moves a corner by an eighth of a pixel.
    const double change = largest_difference(now, last) / level;
    ASSERT_LT(change, 0.06) << step / 4.0;
    ASSERT_GT(change, 0.005) << step / 4.0;
    last = std::move(now);
  }
}

}  // namespace
}  // namespace bokeh::test
