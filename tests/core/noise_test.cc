// Grain and dither.
#include <gtest/gtest.h>

#include <cmath>

#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

constexpr int kWidth = 320;
constexpr int kHeight = 180;

// Dark on the left with a standard deviation of 6 codes, and bright on the right with 3.
Frame grainy(const char* format, unsigned seed) {
  const Frame first = noise("gbrpf32", kWidth, kHeight, seed);
  const Frame second = noise("gbrpf32", kWidth, kHeight, seed + 100);
  return Frame(format, kWidth, kHeight).paint([&](int c, int x, int y) {
    const double unit = std::sqrt(6) * (first.code(c, x, y) - second.code(c, x, y));
    return c > 0 ? 128 + 2 * unit : x < 160 ? 60 + 6 * unit : 170 + 3 * unit;
  });
}

double deviation(const Frame& a, const Frame& b, int component, int left) {
  double sum = 0;
  for (int i = 0; i < 60 * 60; ++i)
    sum += std::pow(
        a.code(component, left + i % 60, i / 60) - b.code(component, left + i % 60, i / 60), 2);
  return std::sqrt(sum) / 60;
}

TEST(Grain, ComesBackAsStrongAsItWasAtEachBrightness) {
  const Frame far = levels(8, 8, [](int, int) { return 0; });
  for (const char* options : {"r=24", "r=9:map=matte", "r=12:map=depth"}) {
    const Frame source = grainy("yuv420p", 1);
    const Frame plain = blur(source, options, &far);
    const Frame result = blur(source, text(options, ":grain=1"), &far);
    EXPECT_NEAR(deviation(result, plain, 0, 20), 6, 0.7) << options;
    EXPECT_NEAR(deviation(result, plain, 0, 240), 3, 0.4) << options;
    EXPECT_NEAR(deviation(result, plain, 1, 20), 2, 0.3) << options;
  }
}

TEST(Grain, DiffersFromFrameToFrame) {
  EXPECT_NEAR(
      deviation(blur(grainy("gray", 1), "grain=1"), blur(grainy("gray", 2), "grain=1"), 0, 20),
      6 * std::sqrt(2), 1);
}

TEST(Grain, ACleanSourceStaysCleanForAllItsEdgesAndTexture) {
  const Frame source = Frame("gray", kWidth, kHeight).paint([](int, int x, int y) {
    return x < 100   ? 200 + 30 * ((x + y) % 2)
           : x < 200 ? 40 + x / 3.0 + y / 7.0
                     : 60 + 90 * ((x + 2 * y) / 40 % 2);
  });
  EXPECT_EQ(largest_difference(blur(source, "grain=1"), blur(source, "")), 0);
}

TEST(Dither, BreaksUpBandsAndKeepsTheMean) {
  const Frame source = Frame("gray", kWidth, kHeight).paint([](int, int x, int y) {
    return 30 + ((x + y) % 4 == 0 ? 1 : 0);
  });
  EXPECT_EQ(moments(blur(source, "")).energy, 30 * kWidth * kHeight);
  const Moments dithered = moments(blur(source, "dither=1"));
  EXPECT_NEAR(dithered.energy / (kWidth * kHeight), 30.25, 0.15);
  EXPECT_EQ(dithered.peak, 31);
}

}  // namespace
}  // namespace bokeh::test
