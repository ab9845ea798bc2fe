#include <gtest/gtest.h>

#include <cmath>

#include "reference/blur.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

TEST(Alpha, OrangeOnTransparentBlackStaysOrangeToItsFaintestEdge) {
  constexpr Rgba kOrange = {1, 0.5, 0.1, 1};
  for (const char* format : {"rgba", "gbrap16", "gbrapf32", "yuva444p", "yuva420p"}) {
    const Frame source = coloured(Frame(format, 256, 256), [&](int x, int y) {
      return std::hypot(x - 128, y - 128) < 30 ? kOrange : Rgba{};
    });
    for (const char* options : {"r=3", "r=14", "r=60", "r=20:blades=5", "r=20:shape=classic"}) {
      const Frame result = blur(source, options);
      const Frame orange = flat(format, 256, 256, kOrange);
      const Frame expected = result.blank().paint([&](int c, int x, int y) {
        return (c == Frame::kAlpha ? result : orange).code(c, x, y);
      });
      const Region visible = [&](int x, int y) {
        return result.code(Frame::kAlpha, x, y) >= result.largest_code() / 65535;
      };
      EXPECT_LE(largest_difference(result, expected, visible), result.largest_code() / 255)
          << format << " " << options;
    }
  }
}

TEST(Alpha, NearlyTransparentPixelsMakeNoBrightSpecks) {
  for (const int mode : {BOKEH_ALPHA_STRAIGHT, BOKEH_ALPHA_PREMULTIPLIED}) {
    const Frame dice = noise("gray", 96, 96);
    Frame source("rgba", 96, 96);
    source.tags().alpha = mode;
    source.paint([&](int c, int x, int y) {
      const int alpha = x % 32 < 16 ? static_cast<int>(dice.code(0, x, y)) % 4 : 0;
      return c == Frame::kAlpha ? alpha : mode == BOKEH_ALPHA_STRAIGHT ? 170 : alpha * 2 / 3.0;
    });
    for (const char* options : {"r=2", "r=6", "r=20", "r=6:shape=classic:c=2"}) {
      EXPECT_LE(moments(blur(source, text(options, ":highlight=8"))).peak,
                mode == BOKEH_ALPHA_STRAIGHT ? 171 : 3)
          << options;
    }
  }
}

TEST(Alpha, WhatLiesUnderTransparencyDoesNotShow) {
  const auto over = [](double hidden) {
    return coloured(Frame("yuva420p", 64, 64), [&](int x, int) {
      return x < 32 ? Rgba{0.2, 0.4, 0.6, 1} : Rgba{hidden, 0, hidden, 0};
    });
  };
  EXPECT_LE(largest_difference(blur(over(0), "r=8"), blur(over(1), "r=8")), 1);
}

TEST(Alpha, BothFormsMatchTheReference) {
  Frame source = street("gbrap12", 60, 40);
  EXPECT_LE(largest_difference(blur(source, "r=7:quality=exact"), reference::blur(source, "r=7")),
            1);
  source.paint([&](int c, int x, int y) {
    return source.code(c, x, y) *
           (c == Frame::kAlpha ? 1 : source.code(Frame::kAlpha, x, y) / 4095);
  });
  source.tags().alpha = BOKEH_ALPHA_PREMULTIPLIED;
  EXPECT_LE(largest_difference(blur(source, "r=7:quality=exact"), reference::blur(source, "r=7")),
            1);
}

TEST(Alpha, PaddingIsCopiedAndWeighsNothing) {
  const Frame source = noise("rgb0", 40, 20);
  Frame colours = source.as("rgb24");
  colours.tags().alpha = BOKEH_ALPHA_NONE;
  colours = blur(colours, "r=5");
  const Frame expected = source.blank().paint(
      [&](int c, int x, int y) { return (c == 3 ? source : colours).code(c, x, y); });
  EXPECT_EQ(largest_difference(blur(source, "r=5"), expected), 0);
}

}  // namespace
}  // namespace bokeh::test
