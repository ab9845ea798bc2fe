#include <gmock/gmock.h>

#include <cmath>

#include "reference/blur.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

constexpr int kWidth = 240;
constexpr int kHeight = 160;

// How far outside the round subject a pixel is.
double outside(int x, int y) { return std::hypot(x - 119.3, y - 80.6) - 40; }

Frame hard_matte() {
  return levels(kWidth, kHeight, [](int x, int y) { return outside(x, y) < 0 ? 1 : 0; });
}

Frame portrait(const char* format, Rgba subject, Rgba background) {
  return coloured(Frame(format, kWidth, kHeight),
                  [&](int x, int y) { return outside(x, y) < 0 ? subject : background; });
}

// A depth map with the subject in focus must do all that a matte does.
class Subject : public testing::TestWithParam<const char*> {
 protected:
  static Frame blurred(const Frame& source, double radius) {
    const Frame map = hard_matte();
    return blur(source, text("r=", radius, ":map=", GetParam()), &map);
  }
};

TEST_P(Subject, ItsColourDoesNotLeak) {
  constexpr Rgba kDark = {0.05, 0.1, 0.15, 1};
  for (const char* format : {"yuv420p", "rgb24"}) {
    for (const double radius : {5.0, 24.0, 70.0}) {
      EXPECT_LE(largest_difference(blurred(portrait(format, {1, 0, 0, 1}, kDark), radius),
                                   blurred(portrait(format, {0.6, 1, 1, 1}, kDark), radius),
                                   [](int x, int y) { return outside(x, y) >= 3; }),
                2)
          << format << " " << radius;
    }
  }
}

TEST_P(Subject, HasNoDarkRim) {
  for (const double radius : {2.0, 5.0, 24.0, 70.0}) {
    const Frame source = portrait("rgb24", {0, 0, 0, 1}, {0.7, 0.7, 0.7, 1});
    EXPECT_LE(largest_difference(blurred(source, radius), source), 1) << radius;
  }
}

TEST_P(Subject, IsBitExact) {
  for (const char* format : {"yuv420p", "yuv410p", "yuva422p10", "bgra", "gbrpf32"}) {
    const Frame source = noise(format, kWidth, kHeight);
    const Frame result = blurred(source, 24);
    // Chroma counts as covered when all of its pixels are.
    // A depth map does not say how much of a pixel on its outline is covered.
    const double margin =
        source.tags().log2_chroma_w * 2.2 + (std::string(GetParam()) == "depth" ? 1.5 : 0);
    EXPECT_EQ(
        largest_difference(result, source, [&](int x, int y) { return outside(x, y) < -margin; }),
        0)
        << format;
    EXPECT_LT(psnr(result, source, [](int x, int y) { return outside(x, y) > 0; }), 15) << format;
  }
}

INSTANTIATE_TEST_SUITE_P(By, Subject, testing::Values("matte", "depth"));

TEST(Matte, MatchesTheReference) {
  const Frame source = street("gbrp", kWidth, kHeight);
  const Frame map = hard_matte();
  const std::string options = "r=14:map=matte";
  const Frame expected = reference::blur(source, options, &map);
  EXPECT_LE(largest_difference(blur(source, options + ":quality=exact", &map), expected), 1);
  EXPECT_GT(psnr(blur(source, options, &map), expected), 45);
}

TEST(Matte, SoftCoverBlendsLikeHair) {
  // Red hair thins out over a background that has only green and blue.
  const auto cover = [](int x, int y) { return std::clamp(0.5 - outside(x, y) / 16, 0.0, 1.0); };
  const Frame matte = levels(kWidth, kHeight, cover);
  const Frame source = coloured(Frame("gbrpf32", kWidth, kHeight), [&](int x, int y) {
    return Rgba{cover(x, y), (1 - cover(x, y)) * 0.5, (1 - cover(x, y)) * ((x + y) % 2), 1};
  });
  const Frame result = blur(source, "r=16:map=matte", &matte);
  double last = 1;
  for (int x = 150; x < 200; ++x) {
    const double red = result.code(0, x, 80);
    EXPECT_LE(red, last + 1e-3) << x;
    EXPECT_LT(last - red, 0.15) << x;
    EXPECT_NEAR(red, cover(x, 80), outside(x, 80) > 11 ? 0.003 : 0.27) << x;
    EXPECT_NEAR(red + 2 * result.code(1, x, 80), 1, 1e-3) << x;
    last = red;
  }
}

Frame soft_matte() {
  return levels(kWidth, kHeight,
                [](int x, int y) { return std::clamp(0.5 - outside(x, y) / 16, 0.0, 1.0); });
}

// At these radii subsampled video mixes the subject in as signal, not as light.
TEST(Matte, OverACoarseBackgroundMatchesTheReference) {
  for (const char* format : {"yuv420p", "yuv422p10"}) {
    const Frame source = street(format, kWidth, kHeight);
    const Frame matte = hard_matte();
    for (const char* options : {"r=20:map=matte", "r=24:map=matte", "r=50:map=matte"}) {
      const Frame result = blur(source, options, &matte);
      const Frame expected = reference::blur(source, options, &matte);
      const Region outline = [](int x, int y) { return std::abs(outside(x, y)) < 8; };
      EXPECT_GT(psnr(result, expected), 45) << format << " " << options;
      EXPECT_GT(psnr(result, expected, outline), 40) << format << " " << options;
    }
  }
}

TEST(Matte, NotQuiteWhiteLetsNoSkyIntoDarkHair) {
  for (const char* format : {"gray", "yuvj420p"}) {
    const Frame source = portrait(format, {40 / 255.0, 40 / 255.0, 40 / 255.0, 1}, {1, 1, 1, 1});
    for (const int white : {254, 250, 235}) {
      const Frame matte = Frame("gray", kWidth, kHeight).paint([&](int, int x, int y) {
        return outside(x, y) < 0 ? white : 0;
      });
      for (const char* options : {"r=16:map=matte", "r=30:map=matte"}) {
        EXPECT_LE(largest_difference(blur(source, options, &matte), source,
                                     [](int x, int y) { return outside(x, y) < 0; }),
                  white > 240 ? 8 : 22)
            << format << " " << white << " " << options;
      }
    }
  }
}

TEST(Matte, AWideFeatherStaysAnEvenFade) {
  const Frame source = levels(kWidth, kHeight, [](int x, int y) { return (x + y) % 2; });
  const Frame matte =
      levels(kWidth, kHeight, [](int x, int) { return std::clamp((x - 80) / 80.0, 0.0, 1.0); });
  const Frame result = blur(source, "r=8:map=matte", &matte);
  for (const int x : {90, 100, 120, 140})
    EXPECT_NEAR(result.code(0, x, 81) - result.code(0, x, 80), matte.code(0, x, 80), 0.01) << x;
}

TEST(Matte, HasNoPopAtAnyChangeOfMethod) {
  const Frame source = street("yuv420p16", kWidth, kHeight);
  const Frame matte = soft_matte();
  Blurrer blurrer;
  const auto frame_at = [&](int step) {
    return blurrer(source, text("map=matte:r=", 10 * std::pow(1.005, step)), &matte);
  };
  EXPECT_THAT(pops(300, 1.5, frame_at), testing::IsEmpty());
}

TEST(Matte, InvertedItBlursARegion) {
  const Frame source = street("rgb24", kWidth, kHeight);
  const Frame region = hard_matte();
  const Frame result = blur(source, "r=10:quality=exact:map=matte:invert=1", &region);
  EXPECT_EQ(largest_difference(result, source, [](int x, int y) { return outside(x, y) >= 0; }), 0);
  EXPECT_LE(largest_difference(result, blur(source, "r=10:quality=exact"),
                               [](int x, int y) { return outside(x, y) < -14; }),
            1);
}

TEST(Map, ReadsTheSameInEveryFormat) {
  const Frame source = street("yuv420p", kWidth, kHeight);
  const auto level = [](int x, int y) { return outside(x, y) < 0 ? 1 : x < 60 ? 1 / 3.0 : 0; };
  const Frame exact = levels(kWidth, kHeight, level);
  for (const char* options : {"r=12:map=matte", "r=12:map=depth"}) {
    const Frame expected = blur(source, options, &exact);
    for (const char* format :
         {"gray", "gray16", "yuv420p", "yuvj444p", "p010", "rgb24", "bgra", "gbrpf32"}) {
      const Frame map = coloured(Frame(format, kWidth, kHeight), [&](int x, int y) {
        return Rgba{level(x, y), level(x, y), level(x, y), 1};
      });
      const Frame result = blur(source, options, &map);
      EXPECT_LE(largest_difference(result, expected), 1) << format;
      EXPECT_EQ(largest_difference(result, source, [](int x, int y) { return outside(x, y) < -3; }),
                0)
          << format;
    }
  }
}

TEST(Map, OfAnySizeIsStretchedOverTheFrame) {
  const Frame source = street("rgb24", kWidth, kHeight);
  const Frame whole = blur(source, "r=8:quality=exact");
  for (const auto& [width, height] : {std::pair(24, 1), {120, 77}, {242, 160}, {1000, 900}}) {
    const int half = width / 2;
    const Frame map = levels(width, height, [&](int x, int) { return x < half ? 1 : 0; });
    const Frame result = blur(source, "r=8:quality=exact:map=matte", &map);
    EXPECT_EQ(largest_difference(result, source, [](int x, int) { return x < 114; }), 0) << width;
    EXPECT_LE(largest_difference(result, whole, [](int x, int) { return x > 138; }), 1) << width;
  }
}

}  // namespace
}  // namespace bokeh::test
