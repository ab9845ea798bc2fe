// The fast path against the plain 2-D sum, and what any blur must keep.
#include <gtest/gtest.h>

#include <random>

#include "reference/blur.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

// Of samples from 0 to 1. Most of it is the faint terms that the library drops.
constexpr double kTolerance = 1e-4;

void expect_reference_on_every_target(const Frame& source, const std::string& options) {
  const Frame expected = reference::blur(source, options);
  for (const int simd : simd_limits()) {
    Blurrer blurrer(1, simd);
    EXPECT_LT(largest_difference(blurrer(source, options + ":quality=exact"), expected), kTolerance)
        << options << " at " << source.width() << "x" << source.height() << " on "
        << blurrer.simd_name();
  }
}

TEST(Convolution, MatchesTheReferenceAtAwkwardSizes) {
  const std::vector<std::pair<int, int>> sizes = {{1, 1},   {2, 3},   {3, 64},  {15, 2},
                                                  {16, 16}, {17, 9},  {31, 5},  {33, 7},
                                                  {63, 3},  {65, 33}, {129, 4}, {2111, 3}};
  for (const auto& [width, height] : sizes) {
    for (const char* edge : {"mirror", "clamp", "wrap"}) {
      expect_reference_on_every_target(noise("grayf32", width, height), text("r=5.3:edge=", edge));
    }
  }
}

TEST(Convolution, MatchesTheReferenceAtEveryLengthOfTaps) {
  for (const double radius :
       {0.5, 0.9, 1.0, 1.7, 2.5, 3.3, 4.0, 6.0, 7.5, 9.0, 13.9, 14.5, 16.0, 28.7, 29.5, 45.0}) {
    expect_reference_on_every_target(noise("grayf32", 101, 23), text("r=", radius));
  }
}

TEST(Convolution, MatchesTheReferenceForEveryShapeAndCount) {
  for (const char* shape : {"disc", "classic", "smooth", "bubble", "ring", "gauss"}) {
    for (int components = 1; components <= 6; ++components) {
      expect_reference_on_every_target(noise("grayf32", 45, 21),
                                       text("r=13:shape=", shape, ":c=", components));
    }
  }
}

TEST(Convolution, MatchesTheReferenceForOvals) {
  for (const double aspect : {0.25, 0.7, 2.0, 4.0}) {
    expect_reference_on_every_target(noise("grayf32", 70, 41), text("r=8:aspect=", aspect));
  }
}

TEST(Convolution, EachQualityIsNearAnIdealDisc) {
  const Frame source = street("yuv420p", 320, 180);
  for (const double radius : {4.0, 11.5, 24.0, 45.0, 60.0}) {
    const Frame ideal = reference::blur_by_ideal_disc(source, text("r=", radius));
    for (const auto& [quality, floor] : {std::pair("exact", 50), {"normal", 45}, {"draft", 38}}) {
      EXPECT_GT(psnr(blur(source, text("r=", radius, ":quality=", quality)), ideal), floor)
          << quality << " at radius " << radius;
    }
  }
}

TEST(Convolution, CoarseGridsKeepEachEdgeMode) {
  const Frame source = street("gbrp16", 123, 77);
  constexpr std::array kEdges = {"mirror", "clamp", "wrap"};
  for (const int radius : {14, 50, 110}) {
    for (const std::string edge : kEdges) {
      const Frame result = blur(source, text("r=", radius, ":highlight=0:edge=", edge));
      for (const char* other : kEdges) {
        const double agreement = psnr(
            result, blur(source, text("r=", radius, ":highlight=0:quality=exact:edge=", other)));
        EXPECT_EQ(agreement > 50, other == edge)
            << radius << ": " << edge << " is " << agreement << " dB from " << other;
      }
    }
  }
}

// A size, a radius and a look, all drawn from the seed.
class Property : public testing::TestWithParam<unsigned> {
 protected:
  int pick(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }

  std::string any_look() {
    constexpr std::array kShapes = {"disc", "classic", "smooth", "bubble", "ring", "gauss"};
    constexpr std::array kQualities = {"exact", "normal", "draft"};
    const std::string look =
        text("r=", pick(1, 600) / 10.0, ":shape=", kShapes[pick(0, 5)], ":c=", pick(1, 6));
    return text(look, ":quality=", kQualities[GetParam() % 3],
                ":softness=", GetParam() % 4 == 0 ? 0.3 : 0);
  }

  // A multiple of every grid's spacing, so that a mirror or a period maps each grid onto itself.
  int any_side() { return 32 * pick(1, 4); }

 private:
  std::mt19937 random_{GetParam()};
};

TEST_P(Property, AFlatFieldStaysFlat) {
  const std::string options = any_look();
  const int width = pick(1, 150);
  const Frame field = flat("gbrpf32", width, pick(1, 90), {0.2, 0.5, 7, 1});
  for (const char* edge : {"mirror", "clamp", "wrap"}) {
    EXPECT_LT(largest_difference(blur(field, text(options, ":edge=", edge)), field), 2e-5)
        << options;
  }
}

TEST_P(Property, EnergyIsKept) {
  const std::string options = any_look();
  const int width = any_side();
  const Frame source = noise("grayf32", width, any_side(), GetParam());
  for (const char* edge : {"mirror", "wrap"}) {
    EXPECT_NEAR(
        moments(blur(source, text(options, ":edge=", edge))).energy / moments(source).energy, 1,
        1e-5)
        << options;
  }
}

TEST_P(Property, FlippingAndTransposingCommuteWithIt) {
  const std::string options = any_look();
  const int side = any_side();
  const Frame source = noise("grayf32", side, side, GetParam());
  const auto turned = [&](const Frame& frame) {
    return frame.blank().paint([&](int c, int x, int y) { return frame.code(c, side - 1 - y, x); });
  };
  EXPECT_LT(largest_difference(blur(turned(source), options), turned(blur(source, options))), 1e-5)
      << options;
}

TEST_P(Property, ItIsLinearWithoutHighlights) {
  const std::string options = any_look() + ":highlight=0";
  const int width = pick(1, 150);
  const Frame a = noise("gbrpf32", width, pick(1, 90), GetParam());
  const Frame b = street("gbrpf32", width, a.height(), GetParam());
  const auto mixed = [](const Frame& p, const Frame& q) {
    return p.blank().paint(
        [&](int c, int x, int y) { return 3 * p.code(c, x, y) - 2 * q.code(c, x, y); });
  };
  EXPECT_LT(
      largest_difference(blur(mixed(a, b), options), mixed(blur(a, options), blur(b, options))),
      1e-5)
      << options;
}

INSTANTIATE_TEST_SUITE_P(Seeds, Property, testing::Range(1U, 19U));

}  // namespace
}  // namespace bokeh::test
