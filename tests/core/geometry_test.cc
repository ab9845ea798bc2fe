#include <gtest/gtest.h>

#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

TEST(Geometry, TinyFramesTakeHugeRadii) {
  Blurrer blurrer(3);
  for (const auto& [width, height] : {std::pair(1, 1), {3, 64}, {64, 3}, {5, 7}, {33, 17}}) {
    const Frame map = noise("gray", width, height);
    for (const char* format : {"yuv420p", "yuv410p", "rgba"}) {
      const Frame field = flat(format, width, height, {0.8, 0.4, 0.2, 1});
      for (const char* options :
           {"r=100", "r=1024", "r=1024:edge=wrap:aspect=4", "r=1024:edge=clamp:blades=3",
            "r=100:quality=exact", "r=1024:map=matte", "r=100:map=depth:focus=0.5"}) {
        EXPECT_LE(largest_difference(blurrer(field, options, &map), field), 1)
            << format << " " << width << "x" << height << " " << options;
      }
    }
  }
}

TEST(Geometry, AHugeDiscAveragesASmallFrame) {
  const Frame source = noise("grayf32", 37, 21);
  const double mean = moments(source).energy / (37 * 21);
  for (const char* edge : {"mirror", "wrap"}) {
    for (const int radius : {300, 1024}) {
      EXPECT_LT(largest_difference(blur(source, text("r=", radius, ":edge=", edge)),
                                   levels(37, 21, [&](int, int) { return mean; })),
                0.01)
          << edge << radius;
    }
  }
}

TEST(Geometry, TheLongestSideWorks) {
  for (const auto& [width, height] : {std::pair(BOKEH_MAX_SIDE, 2), {2, BOKEH_MAX_SIDE}}) {
    const Frame field = flat("yuv420p", width, height, {0.8, 0.4, 0.2, 1});
    EXPECT_LE(largest_difference(Blurrer(2)(field, "r=20"), field), 1);
  }
}

TEST(Geometry, DiscsAreRoundOnScreenOrAsOvalAsAsked) {
  for (const double pixel_aspect : {0.5, 1.0, 64.0 / 45, 2.0}) {
    for (const double aspect : {0.25, 1.0, 1.5}) {
      for (const char* look : {"r=20", "r=45", "r=20:blades=8"}) {
        Frame dot = lit_pixel(400, 160, 200, 80);
        dot.tags().pixel_aspect = pixel_aspect;
        const Moments disc = moments(blur(dot, text(look, ":aspect=", aspect)));
        EXPECT_NEAR(disc.radius_x * pixel_aspect / disc.radius_y / aspect, 1, 0.03)
            << look << " " << pixel_aspect << " " << aspect;
        EXPECT_NEAR(disc.radius_y / Options(look).params.radius, 1, 0.04);
      }
    }
  }
}

TEST(Geometry, ChromaDiscsAreRoundIn422) {
  const Frame source = coloured(Frame("yuv422p16", 160, 160), [](int x, int y) {
    return x / 2 == 40 && y / 2 == 40 ? Rgba{0, 0, 1, 1} : Rgba{};
  });
  for (const char* transfer : {"linear", "none"}) {
    const Frame result = blur(source, text("r=30:transfer=", transfer));
    const Moments blue =
        moments(levels(80, 160, [&](int x, int y) { return result.code(1, x, y) - 32768; }));
    EXPECT_NEAR(2 * blue.radius_x / blue.radius_y, 1, 0.02) << transfer;
  }
}

TEST(Interlacing, FieldsDoNotMix) {
  for (const char* format : {"yuv420p", "yuv422p10", "rgb24"}) {
    for (const int height : {48, 50, 51}) {
      const Frame red = flat(format, 40, height, {0.8, 0.1, 0.1, 1});
      const Frame blue = flat(format, 40, height, {0.1, 0.1, 0.8, 1});
      Frame woven = red.blank().paint(
          [&](int c, int x, int y) { return (y % 2 == 0 ? red : blue).code(c, x, y); });
      woven.tags().interlaced = 1;
      const Frame map = oval(40, height);
      for (const char* options :
           {"r=4", "r=60", "r=9:transfer=none", "r=9:map=matte", "r=9:map=depth"}) {
        EXPECT_LE(largest_difference(blur(woven, options, &map), woven), 1)
            << format << " " << height << " " << options;
      }
    }
  }
}

TEST(Interlacing, ADiscIsStillRound) {
  Frame dot = lit_pixel(128, 128, 64, 65);
  dot.tags().interlaced = 1;
  const Frame result = blur(dot, "r=24");
  const Moments disc = moments(result);
  EXPECT_EQ(moments(result, [](int, int y) { return y % 2 == 0; }).peak, 0);
  EXPECT_NEAR(disc.radius_x, 24, 0.7);
  EXPECT_NEAR(disc.radius_y, 24, 0.7);
  EXPECT_NEAR(disc.y, 65, 0.05);
}

}  // namespace
}  // namespace bokeh::test
