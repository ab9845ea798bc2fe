// A pass leaves out what its map gives it no use for. Nothing that it left out may show.
#include <gtest/gtest.h>

#include "reference/blur.h"
#include "support/measures.h"
#include "support/random_case.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

constexpr int kWidth = 701;
constexpr int kHeight = 139;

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
    const Frame map = ragged_map(kWidth, kHeight, seed == 1, seed);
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
  const Frame matte = ragged_map(kWidth, kHeight, true, 2);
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

// A caller that breaks the promise of `serial` shows whether the weight is kept: the picture is
// then weighed by the new matte, and divided by the old one's weight.
TEST(StillMatte, HasItsWeightKeptOnlyAfterSomeFrames) {
  const Frame source = street("yuv420p", 230, 90);
  Frame first = oval(230, 90);
  Frame second = oval(230, 90, 0.3);
  first.tags().serial = second.tags().serial = 1;
  const auto second_after = [&](int frames) {
    Blurrer blurrer;
    for (int i = 0; i < frames; ++i) blurrer(source, "r=9:map=matte", &first);
    return blurrer(source, "r=9:map=matte", &second).raw();
  };
  EXPECT_TRUE(second_after(1) == second_after(3));
  EXPECT_FALSE(second_after(1) == second_after(11));
}

}  // namespace
}  // namespace bokeh::test
