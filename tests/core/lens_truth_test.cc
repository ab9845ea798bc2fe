// Depth and soft mattes against a ray-traced lens.
#include <gtest/gtest.h>

#include <cmath>

#include "reference/cards.h"
#include "reference/light.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/random_case.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

using reference::Card;
using reference::Cards;
using reference::Rgb;

constexpr int kWidth = 160;
constexpr int kHeight = 120;

bool everywhere(double /*x*/, double /*y*/) { return true; }

double zigzag(double at) { return std::abs(at - 2 * std::floor(at / 2) - 1); }

Rgb foliage(double x, double y) {
  return {0.05 + 0.25 * zigzag(x / 9 + y / 23), 0.1 + 0.3 * zigzag(y / 7 - x / 31),
          0.04 + 0.2 * zigzag((x + y) / 13)};
}

Rgb skin(double x, double y) { return {0.5 + 0.1 * zigzag(x / 3), 0.3 + 0.1 * zigzag(y / 4), 0.2}; }

double from_head(double x, double y, double pan = 0) {
  return std::sqrt((x - 80 - pan) * (x - 80 - pan) + (y - 66) * (y - 66));
}

Card head(double depth, double pan = 0) {
  return {depth, [=](double x, double y) { return from_head(x, y, pan) < 28; },
          [=](double x, double y) { return skin(x - pan, y); }};
}

// Strands a pixel and a half wide.
Card hair(double depth) {
  return {depth,
          [](double x, double y) {
            return from_head(x, y) < 48 && y < 66 && zigzag((x - 80) / (100 - y) * 14) < 0.3;
          },
          [](double, double) {
            return Rgb{0.3, 0.16, 0.04};
          }};
}

Card bar(double depth) {
  return {depth, [](double x, double y) { return std::abs(x - 70 - y / 9) < 4; },
          [](double, double) {
            return Rgb{0.02, 0.02, 0.03};
          }};
}

Card lamp(double depth, double at_x, double at_y) {
  return {depth,
          [=](double x, double y) { return (x - at_x) * (x - at_x) + (y - at_y) * (y - at_y) < 6; },
          [](double, double) {
            return Rgb{12, 9, 5};
          }};
}

Cards before_foliage(std::vector<Card> cards) {
  cards.push_back({0, everywhere, foliage});
  return {kWidth, kHeight, cards};
}

// As a display shows it.
Frame shown(const Frame& light, const char* format = "gbrp") {
  constexpr int kSrgb = 13;
  Frame frame(format, kWidth, kHeight);
  frame.tags().transfer = kSrgb;
  return coloured(frame, [&](int x, int y) {
    Rgba colour = {0, 0, 0, 1};
    for (int c = 0; c < 3; ++c)
      colour[c] = reference::signal_of(std::min(light.code(c, x, y), 1.0), kSrgb);
    return colour;
  });
}

bool is_inside(int x, int y) { return x >= 20 && x < kWidth - 20 && y >= 16 && y < kHeight - 16; }

struct Shot {
  Cards scene;
  double radius;
  double focus;
  Frame pinhole = scene.photograph(0, 0);
  Frame truth = scene.photograph(radius, focus);

  std::string options() const { return text("r=", radius, ":map=depth:focus=", focus); }
  double decibels(const Frame& result) const {
    return psnr(shown(result), shown(truth), is_inside);
  }
  double decibels(const std::string& more, const Frame& map) const {
    return decibels(blur(pinhole, options() + more, &map));
  }

  void expect_at_least(double exact, double normal, double draft) const {
    const Frame map = scene.depth_map();
    EXPECT_GT(decibels(":quality=exact", map), exact);
    EXPECT_GT(decibels("", map), normal);
    EXPECT_GT(decibels(":quality=draft", map), draft);
  }
};

// As a model gives it: a quarter of the size, and soft.
Frame quartered(const Frame& map) {
  return levels(kWidth / 4, kHeight / 4, [&](int x, int y) {
    double sum = 0;
    for (int i = 0; i < 36; ++i)
      sum += map.code(0, std::clamp(4 * x - 1 + i % 6, 0, kWidth - 1),
                      std::clamp(4 * y - 1 + i / 6, 0, kHeight - 1));
    return sum / 36;
  });
}

TEST(LensTruth, SharpHairBeforeLamps) {
  Shot{before_foliage({head(1), hair(1), lamp(0, 96, 30), lamp(0, 50, 45)}), 12, 1}.expect_at_least(
      31, 30.8, 30);
}

TEST(LensTruth, ABlurredBarBeforeASharpFace) {
  Shot{before_foliage({bar(1), head(0.3), lamp(0, 83, 26)}), 18, 0.3}.expect_at_least(34.3, 33.3,
                                                                                      33);
}

TEST(LensTruth, ForegroundsBehindEachOther) {
  Shot{before_foliage({bar(1), lamp(0.8, 110, 40), head(0.5)}), 14, 0}.expect_at_least(38.3, 36.8,
                                                                                       34);
}

TEST(LensTruth, BackgroundsOnCoarseGrids) {
  Shot{before_foliage({bar(0.9), head(0.5)}), 30, 1}.expect_at_least(47, 45.3, 37.8);
}

// Specks, wires and slabs, in focus and out of it on both sides.
TEST(LensTruth, RaggedCards) {
  const auto card = [](double depth, unsigned seed, Rgb colour) {
    const Frame shapes = ragged_map(kWidth, kHeight, true, seed);
    const double ground = shapes.code(0, 0, 0);
    const auto covers = [=](double x, double y) {
      return shapes.code(0, std::clamp(static_cast<int>(x), 0, kWidth - 1),
                         std::clamp(static_cast<int>(y), 0, kHeight - 1)) != ground;
    };
    return Card{depth, covers, [=](double, double) { return colour; }};
  };
  Shot{before_foliage({card(1, 3, {0.5, 0.1, 0.1}), card(0.5, 5, {0.1, 0.2, 0.6})}), 16, 0.5}
      .expect_at_least(36, 35.8, 35.5);
}

TEST(LensTruth, ADefocusedHeadKeepsNoOutlineFromASoftOrTightMap) {
  const Shot shot{before_foliage({head(1)}), 10, 0};
  const Frame soft = quartered(shot.scene.depth_map());
  EXPECT_GT(shot.decibels("", soft), 43);
  EXPECT_GT(shot.decibels("", soft), shot.decibels(":refine=0", soft) + 5);
  const Frame tight = levels(kWidth, kHeight,
                             [](int x, int y) { return from_head(x + 0.5, y + 0.5) < 27 ? 1 : 0; });
  EXPECT_GT(shot.decibels("", tight), 41.5);
  EXPECT_GT(shot.decibels(":quality=draft", soft), 41.2);
}

TEST(LensTruth, ASoftMatteOfHair) {
  const Shot shot{before_foliage({head(1), hair(1), lamp(0, 96, 30)}), 12, 1};
  const Frame matte = shot.scene.matte(1);
  EXPECT_GT(shot.decibels(blur(shot.pinhole, "r=12:map=matte", &matte)), 28.3);
}

TEST(LensTruth, APortraitBeatsItsSoftDepthMapAlone) {
  const Shot shot{before_foliage({head(1), hair(1), lamp(0, 96, 30)}), 12, 1};
  const Frame matte = shot.scene.matte(1);
  const Frame soft = quartered(shot.scene.depth_map());
  EXPECT_GT(shot.decibels(blur(shot.pinhole, "r=12:map=portrait", &matte, &soft)),
            shot.decibels("", soft) + 3);
}

TEST(LensTruth, InEightBitVideoWithDefaultHighlights) {
  const Shot shot{before_foliage({head(1), hair(1)}), 24, 1};
  const Frame source = shown(shot.pinhole, "yuv420p");
  const Frame depth = shot.scene.depth_map();
  const Frame matte = shot.scene.matte(1);
  EXPECT_GT(psnr(blur(source, shot.options(), &depth), shown(shot.truth, "yuv420p"), is_inside),
            43);
  EXPECT_GT(psnr(blur(source, "r=24:map=matte", &matte), shown(shot.truth, "yuv420p"), is_inside),
            43.7);
}

// Clipped, a lamp's outline is as bright as its middle, and must not be taken for a lamp behind it.
TEST(LensTruth, AClippedLampInFocusGrowsNoHalo) {
  const Card globe = {1, [](double x, double y) { return from_head(x, y) < 6; },
                      [](double, double) {
                        return Rgb{20, 20, 20};
                      }};
  const Shot shot{before_foliage({globe}), 8, 1};
  const Frame depth = shot.scene.depth_map();
  EXPECT_LT(
      largest_difference(blur(shown(shot.pinhole, "yuv420p"), shot.options(), &depth),
                         shown(shot.truth, "yuv420p"),
                         [](int x, int y) { return from_head(x, y) > 9 && from_head(x, y) < 20; }),
      9);
}

// The map moves by whole pixels where the picture moves by quarters.
TEST(LensTruth, AnOutlineDoesNotCrawlInASlowPan) {
  for (const double focus : {0.0, 1.0}) {
    std::vector<Frame> errors;
    for (const double pan : {0.0, 0.25, 0.5}) {
      const Shot shot{before_foliage({head(1, pan)}), 8, focus};
      const Frame map = shot.scene.depth_map();
      const Frame result = shown(blur(shot.pinhole, shot.options(), &map));
      const Frame truth = shown(shot.truth);
      errors.push_back(result.blank().paint(
          [&](int c, int x, int y) { return 128 + result.code(c, x, y) - truth.code(c, x, y); }));
    }
    EXPECT_GT(
        std::min(psnr(errors[0], errors[1], is_inside), psnr(errors[1], errors[2], is_inside)), 53)
        << focus;
  }
}

TEST(LensTruth, ANoisyMapDoesNotFlicker) {
  const Cards scene = before_foliage({bar(1), head(0.5)});
  const Frame source = shown(scene.photograph(0, 0));
  const auto with_noise = [&](unsigned seed) {
    const Frame clean = scene.depth_map();
    const Frame grain = noise("grayf32", kWidth, kHeight, seed);
    const Frame map = levels(kWidth, kHeight, [&](int x, int y) {
      return 0.98 * clean.code(0, x, y) + 0.02 * grain.code(0, x, y);
    });
    return blur(source, "r=20:map=depth:focus=0.5", &map);
  };
  EXPECT_GT(psnr(with_noise(1), with_noise(2)), 56);
}

}  // namespace
}  // namespace bokeh::test
