#include <gmock/gmock.h>

#include <cmath>

#include "reference/blur.h"
#include "reference/spots.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

constexpr int kWidth = 240;
constexpr int kHeight = 160;

double outside(int x, int y) { return std::hypot(x - 120, y - 80) - 40; }

Frame near_circle() {
  return levels(kWidth, kHeight, [](int x, int y) { return outside(x, y) < 0 ? 1 : 0; });
}

TEST(Depth, ABlurredForegroundSpillsAsTheAnalyticCompositeDoes) {
  const Frame behind = street("gbrp", kWidth, kHeight);
  const Frame front = flat("gbrp", kWidth, kHeight, {0.75, 0.3, 0.1, 1});
  const Frame depth = near_circle();
  const Frame source = behind.blank().paint(
      [&](int c, int x, int y) { return (outside(x, y) < 0 ? front : behind).code(c, x, y); });
  for (const double radius : {6.0, 16.0, 30.0}) {
    const Options options(text("r=", radius, ":map=depth:focus=0"));
    const reference::Field outline(kWidth, kHeight,
                                   [&](int x, int y) { return depth.code(0, x, y); });
    const reference::Field cover =
        convolve(outline, reference::ideal_disc(radius, radius), BOKEH_EDGE_MIRROR);
    reference::Light light = reference::to_light(behind, options.params);
    const reference::Light over = reference::to_light(front, options.params);
    for (size_t c = 0; c < 3; ++c) {
      light[c] = reference::Field(kWidth, kHeight, [&](int x, int y) {
        return std::lerp(light[c].at(x, y), over[c].at(x, y), cover.at(x, y));
      });
    }
    const Frame result = blur(source, options, &depth);
    const Region band = [&](int x, int y) { return outside(x, y) >= 0 && outside(x, y) < radius; };
    EXPECT_GT(psnr(result, reference::to_frame(light, source, options.params), band), 40) << radius;
    EXPECT_EQ(largest_difference(result, source,
                                 [&](int x, int y) { return outside(x, y) > 1.25 * radius + 4; }),
              0)
        << radius;
  }
}

// Each radius is just past a layer's, so some of the foreground goes to the next.
TEST(Depth, AWhiteForegroundSpillsNoFartherThanTheManualSays) {
  constexpr int kEdge = 203;
  const Frame grain = noise("gbrp", 480, 24);
  const Frame source = grain.blank().paint(
      [&](int c, int x, int y) { return x < kEdge ? 255 : 0.75 * grain.code(c, x, y); });
  const Frame depth = levels(480, 24, [](int x, int) { return x < kEdge ? 0.5 : 0; });
  for (const auto& [quality, radii] : {std::pair("normal", 1.4), {"draft", 1.75}}) {
    for (const double radius : {2.3, 4.2, 8.4, 17.0, 35.0, 51.0, 67.0, 100.0}) {
      const Frame result =
          blur(source, text("r=", 2 * radius, ":map=depth:focus=0:quality=", quality), &depth);
      const auto changes_beyond = [&](double reach) {
        return largest_difference(result, source, [&](int x, int) { return x >= kEdge + reach; });
      };
      EXPECT_GT(changes_beyond(radius / 3), 0) << quality << " at " << radius;
      EXPECT_EQ(changes_beyond(radii * radius + 4), 0) << quality << " at " << radius;
    }
  }
}

TEST(Depth, AForegroundIsSeenThroughJustInsideItsOutline) {
  const Frame depth = near_circle();
  const Frame result = blur(depth, "r=16:map=depth:focus=0", &depth);
  EXPECT_LT(largest_difference(result, blur(depth, "r=16")), 0.02);
}

TEST(Depth, AnEvenDepthIsTheUniformBlur) {
  const Frame source = street("gbrp16", kWidth, kHeight);
  const Frame far = levels(kWidth, kHeight, [](int, int) { return 0; });
  EXPECT_LE(largest_difference(blur(source, "r=13:quality=exact:map=depth", &far),
                               blur(source, "r=13:quality=exact")),
            2);
}

TEST(Depth, LightsOnARampOpenIntoDiscsOfTheirOwnSize) {
  constexpr int kLong = 1600;
  const Frame ramp = levels(kLong, 128, [](int x, int) { return x / (kLong - 1.0); });
  const Frame lights =
      levels(kLong, 128, [](int x, int y) { return x % 100 == 50 && y == 64 ? 1 : 0; });
  for (const double focus : {0.0, 1.0}) {
    const Frame result = blur(lights, text("r=32:map=depth:focus=", focus), &ramp);
    for (int centre = 150; centre < kLong - 100; centre += 100) {
      const double radius = 32 * std::abs(ramp.code(0, centre, 64) - focus);
      const Moments disc = moments(result, [&](int x, int) { return std::abs(x - centre) < 50; });
      EXPECT_NEAR(disc.radius_y, radius, 0.4 + 0.04 * radius) << focus << " at " << centre;
      EXPECT_NEAR(disc.energy, 1, 0.1) << focus << " at " << centre;
    }
  }
}

TEST(Depth, AFlatFieldShowsNoStepsWhateverTheMap) {
  const Frame field = flat("gbrp16", kWidth, kHeight, {0.9, 0.5, 0.2, 1});
  for (const Frame& map : {levels(kWidth, kHeight, [](int x, int) { return x / 239.0; }),
                           noise("gray", kWidth, kHeight), noise("gray", 9, 7)}) {
    for (const double focus : {0.0, 0.5, 1.0}) {
      EXPECT_LE(largest_difference(blur(field, text("r=24:map=depth:focus=", focus), &map), field),
                32)
          << focus;
    }
  }
}

TEST(Depth, AFocusPullHasNoPops) {
  const Frame source = street("gbrp16", 160, 96);
  const Frame subject = oval(160, 96);
  const Frame depth =
      levels(160, 96, [&](int x, int y) { return subject.code(0, x, y) > 0 ? 0.7 : y / 200.0; });
  Blurrer blurrer;
  const auto frame_at = [&](int step) {
    return blurrer(source, text("r=20:map=depth:focus=", step / 400.0), &depth);
  };
  EXPECT_THAT(pops(400, 2, frame_at), testing::IsEmpty());
}

TEST(Depth, RangeKeepsABandSharp) {
  const Frame source = noise("rgb24", kWidth, kHeight);
  const Frame ramp = levels(kWidth, kHeight, [](int, int y) { return y / 160.0; });
  const Frame result = blur(source, "r=20:map=depth:focus=0.5:range=0.2", &ramp);
  EXPECT_EQ(largest_difference(result, source, [](int, int y) { return y >= 48 && y <= 108; }), 0);
  EXPECT_LT(psnr(result, source, [](int, int y) { return y < 30 || y > 130; }), 15);
}

TEST(Depth, AutofocusTakesTheDepthAtItsPointAndIgnoresAHole) {
  const Frame source = street("yuv420p", kWidth, kHeight);
  Frame depth =
      levels(kWidth, kHeight, [](int x, int y) { return outside(x, y) < 0 ? 0.75 : 0.25; });
  depth.set_code(0, 120, 80, 0);
  const auto result = [&](const char* focus) {
    return blur(source, text("r=16:map=depth:", focus), &depth).raw();
  };
  EXPECT_TRUE(result("focus_x=120:focus_y=80") == result("focus=0.75"));
  EXPECT_TRUE(result("focus_x=9999:focus_y=0") == result("focus=0.25"));
  EXPECT_FALSE(result("focus=0.75") == result("focus=0.25"));
}

}  // namespace
}  // namespace bokeh::test
