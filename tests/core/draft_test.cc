// Depth at half size must not lose, invent or misplace light.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

TEST(Draft, FlatGreyStaysFlatBehindWiresAndWithFarFocus) {
  const Frame grey = flat("yuv420p", 320, 180, {0.7, 0.7, 0.7, 1});
  const Frame wires = levels(320, 180, [](int x, int) { return x % 40 == 0 ? 1 : 0.16; });
  const Frame metres = levels(320, 180, [](int x, int) { return x < 160 ? 1.5 : 60; });
  EXPECT_EQ(largest_difference(
                blur(grey, "r=24:map=depth:focus=0.3:range=0.3:quality=draft", &wires), grey),
            0);
  EXPECT_EQ(
      largest_difference(
          blur(grey, "map=distance:focal=60:fstop=4:distance=60:quality=draft", &metres), grey),
      0);
}

struct Bar {
  int width;
  double light;
  double background;
  bool has_soft_map;

  // What it adds to a row, over what it should.
  double share_kept(double left, double focus) const {
    constexpr int kWidth = 128;
    const auto cover = [&](int x) {
      return std::clamp(std::min(x + 1.0, left + width) - std::max<double>(x, left), 0.0, 1.0);
    };
    const Frame source =
        levels(kWidth, 8, [&](int x, int) { return background + (light - background) * cover(x); });
    const Frame map = levels(kWidth, 8, [&](int x, int) {
      return 0.2 + 0.7 * (has_soft_map ? cover(x) : std::round(cover(x)));
    });
    const Frame result = blur(source, text("r=16:map=depth:quality=draft:focus=", focus), &map);
    double sum = 0;
    for (int x = 0; x < kWidth; ++x) sum += result.code(0, x, 4) - background;
    return sum / (width * (light - background));
  }
};

TEST(Draft, AThinBarKeepsItsLightAsItMoves) {
  for (int kind = 0; kind < 12; ++kind) {
    const bool is_dark = kind % 2 != 0;
    const Bar bar = {1 + kind / 4, is_dark ? 0.02 : 1, is_dark ? 0.6 : 0.05, kind % 4 < 2};
    for (const double focus : {0.0, 0.2, 0.55, 0.9, 1.0}) {
      double before = bar.share_kept(60, focus);
      for (int frame = 1; frame <= 6; ++frame) {
        const double now = bar.share_kept(60 + frame / 3.0, focus);
        EXPECT_NEAR(now, 1, 0.15) << kind << " at " << focus;
        EXPECT_NEAR(now / before, 1, 0.15) << kind << " at " << focus;
        before = now;
      }
    }
  }
}

}  // namespace
}  // namespace bokeh::test
