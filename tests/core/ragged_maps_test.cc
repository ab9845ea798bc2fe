// A pass leaves out what its map gives it no use for. Nothing that it left out may show.
#include <gtest/gtest.h>

#include <random>

#include "reference/blur.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

constexpr int kWidth = 701;
constexpr int kHeight = 139;

// Specks, wires and slabs, some of them over the border, with wide gaps between.
Frame ragged(bool is_black_and_white, unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  Frame map("gray", kWidth, kHeight);
  const int ground = is_black_and_white ? 255 * static_cast<int>(seed % 2) : 20;
  map.paint([&](int, int, int) { return ground; });
  for (int i = 0; i < 24; ++i) {
    const int left = below(kWidth + 20) - 20;
    const int top = below(kHeight + 20) - 20;
    const int width = 1 + below(i % 3 == 0 ? 160 : 4);
    const int height = 1 + below(i % 4 < 2 ? 90 : 4);
    const int code = is_black_and_white ? 255 - ground : below(256);
    for (int y = std::max(top, 0); y < std::min(top + height, kHeight); ++y) {
      for (int x = std::max(left, 0); x < std::min(left + width, kWidth); ++x)
        map.set_code(0, x, y, code);
    }
  }
  return map;
}

struct Case {
  const char* format;
  const char* options;
};

constexpr std::array<Case, 14> kCases = {{
    {"yuv420p", "r=2:map=matte"},
    {"yuv420p", "r=16:map=matte:edge=wrap"},
    {"yuv420p", "r=20:map=matte:grain=1"},
    {"yuv422p10", "r=39:map=matte:edge=clamp"},
    {"yuv410p", "r=9:map=matte:fringe=0.1"},
    {"rgba", "r=70:map=matte:aspect=3"},
    {"yuv420p", "r=24:map=depth:focus=0.5"},
    {"yuv420p", "r=90:map=depth:focus=0.4:edge=wrap:refine=0"},
    {"gbrpf32", "r=30:map=depth:focus=0.1:aspect=0.4"},
    {"yuva420p", "r=12:map=depth:focus=0.7:quality=exact:blades=5"},
    {"yuv420p", "r=24:map=depth:focus=0.5:quality=draft:boost=lamps"},
    {"yuv422p", "r=70:map=depth:focus=0.08:quality=draft:edge=panorama:grain=1"},
    {"gbrapf32", "r=20:map=depth:focus=0.3:quality=draft:aspect=0.4:fringe=0.1"},
    {"gray16", "r=3:map=depth:focus=0.08:quality=draft:aspect=2.5:catseye=1"},
}};

class RaggedMaps : public testing::TestWithParam<Case> {
 protected:
  const Frame& source() const { return source_; }

 private:
  Frame source_ = street(GetParam().format, kWidth, kHeight);
};

TEST_P(RaggedMaps, GiveTheSameBytesAfterAnyFrameOnAnyThreadsAndTarget) {
  const char* options = GetParam().options;
  const Frame before = noise(GetParam().format, kWidth, kHeight);
  const Frame everywhere = noise("gray", kWidth, kHeight);
  for (const unsigned seed : {1, 2}) {
    const Frame map = ragged(seed == 1, seed);
    const Frame expected = blur(source(), options, &map);
    for (const auto& [threads, simd] : {std::pair(1, BOKEH_SIMD_AVX2), {7, BOKEH_SIMD_BEST}}) {
      Blurrer blurrer(threads, simd);
      if (!blurrer.has_fma()) continue;
      blurrer(before, options, &everywhere);
      EXPECT_TRUE(blurrer(source(), options, &map).raw() == expected.raw())
          << seed << " on " << threads;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Paths, RaggedMaps, testing::ValuesIn(kCases));

TEST(RaggedMatte, AgreesWithTheReference) {
  const Frame source = street("gbrp", kWidth, kHeight);
  const Frame matte = ragged(true, 2);
  const char* options = "r=7:map=matte:quality=exact";
  EXPECT_LE(
      largest_difference(blur(source, options, &matte), reference::blur(source, options, &matte)),
      1);
}

// Twelve frames are enough for the blurred weight to be kept.
TEST(StillMatte, GivesTheBytesOfAFreshOneThroughEveryChange) {
  Blurrer blurrer(2);
  const auto expect_fresh_bytes = [&](const char* format, const std::string& options, Frame matte,
                                      int serial) {
    const Frame source = street(format, 230, 90);
    const Frame other = noise(format, 230, 90);
    const Frame fresh = blur(source, "map=matte:" + options, &matte);
    matte.tags().serial = serial;
    for (int frame = 0; frame < 12; ++frame) {
      const bool is_checked = frame == 0 || frame == 11;
      const Frame result = blurrer(is_checked ? source : other, "map=matte:" + options, &matte);
      EXPECT_TRUE(!is_checked || result.raw() == fresh.raw())
          << format << ", " << options << ", frame " << frame;
    }
  };
  for (const char* options : {"r=3.4", "r=9", "r=9:edge=wrap", "r=9:edge=wrap:blades=5",
                              "r=9:fringe=0.1", "r=24", "r=24:invert=1", "r=130"})
    expect_fresh_bytes("yuv420p", options, oval(100, 40), 1);
  expect_fresh_bytes("yuv420p", "r=130", oval(100, 40, 0.3), 2);
  expect_fresh_bytes("yuv410p", "r=20", oval(100, 40, 0.3), 2);
  expect_fresh_bytes("gray", "r=20", oval(100, 40, 0.3), 2);
  expect_fresh_bytes("gray", "r=20:transfer=none", oval(100, 40, 0.3), 2);
}

}  // namespace
}  // namespace bokeh::test
