// Nothing but the arguments may show in the result.
#include <gtest/gtest.h>

#include <cfenv>
#include <future>

#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

struct Case {
  const char* format;
  const char* options;
};

// Between them these take every stage, and each way of keeping a grid.
constexpr std::array<Case, 33> kCases = {{
    {"yuv420p", "r=1.5"},
    {"yuv420p", "r=3.4"},
    {"yuv420p", "r=11.5:edge=wrap"},
    {"yuv420p", "r=18.5:edge=clamp"},
    {"yuv420p", "r=20"},
    {"yuv420p", "r=30"},
    {"yuv422p", "r=20:aspect=2"},
    {"yuv420p", "r=30:map=depth:focus=0.5:aspect=0.4:edge=clamp"},
    {"yuv422p10", "r=38"},
    {"nv12", "r=52:edge=wrap"},
    {"yuv420p", "r=86"},
    {"yuv410p", "r=300:edge=clamp"},
    {"yuva420p", "r=28:aspect=3"},
    {"gbrapf32", "r=9:quality=exact"},
    {"rgb24", "r=14:quality=draft:shape=ring"},
    {"p010", "r=13:transfer=pq"},
    {"yuv444p12", "r=5:transfer=hlg"},
    {"yuv420p", "r=13:transfer=none"},
    {"bgra", "r=24:blades=5:rotation=20"},
    {"yuv420p", "r=20:map=matte"},
    {"yuv420p", "r=24:map=matte"},
    {"yuv422p", "r=38:map=matte:edge=clamp"},
    {"gray16", "r=60:map=matte:edge=wrap"},
    {"yuv420p", "r=24:map=depth:focus=0.4"},
    {"gbrpf32", "r=66:map=depth:focus=0:edge=wrap"},
    {"rgba", "r=12:map=depth:focus=0.7:blades=3"},
    {"yuv420p", "r=24:boost=lamps:grain=1:dither=1:edge=panorama"},
    {"yuva420p", "r=16:fringe=0.2:catseye=1.2"},
    {"yuv420p", "r=45:catseye=0.6:blades=5"},
    {"yuv420p10", "r=24:map=matte:grain=1:fringe=-0.1:transfer=slog3"},
    {"gbrp", "r=14:map=depth:focus=0.5:catseye=1:fringe=0.1:boost=lamps:dither=1"},
    {"yuv420p", "r=9:map=distance:quality=draft:grain=2"},
    {"gbrp", "r=10:map=depth:focus=0.5:quality=exact"},
}};

class SameBytes : public testing::TestWithParam<Case> {
 protected:
  static Frame ramp_and_oval() {
    const Frame subject = oval(150, 100);
    return levels(150, 100,
                  [&](int x, int y) { return std::max(subject.code(0, x, y), y / 150.0); });
  }

  Frame result_of(Blurrer& blurrer, const Frame& input) const {
    return blurrer(input, GetParam().options, &map_);
  }
  Frame result_of(Blurrer&& blurrer) const { return result_of(blurrer, source_); }
  const Frame& source() const { return source_; }
  const Frame& expected() const { return expected_; }

 private:
  Frame source_ = street(GetParam().format, 331, 203);
  Frame map_ = ramp_and_oval();
  Frame expected_ = result_of(Blurrer());
};

TEST_P(SameBytes, ForAnyThreadCount) {
  for (const int threads : {2, 3, 7, 16, 64}) {
    EXPECT_EQ(largest_difference(result_of(Blurrer(threads)), expected()), 0) << threads;
  }
}

TEST_P(SameBytes, OnEveryTargetWithFmaAndWithinOneCodeWithout) {
  for (const int simd : simd_limits()) {
    Blurrer blurrer(1, simd);
    const Frame result = result_of(blurrer, source());
    if (blurrer.has_fma()) {
      EXPECT_TRUE(result.raw() == expected().raw()) << blurrer.simd_name();
    } else {
      EXPECT_LE(largest_difference(result, expected()), source().largest_code() / 255)
          << blurrer.simd_name();
    }
  }
}

TEST_P(SameBytes, ForAnyStrideAndAlignment) {
  Blurrer blurrer;
  for (const Placement placement : {Placement{13, 1, false}, {0, 0, true}, {7, 3, true}}) {
    EXPECT_TRUE(result_of(blurrer, source().as(GetParam().format, placement)).raw() ==
                expected().raw());
  }
}

TEST_P(SameBytes, AfterAnyOtherFrames) {
  Blurrer blurrer(2);
  const Frame blinding = flat("gbrapf32", 400, 120, {1e30, -1e30, 1e30, 1});
  for (const char* options :
       {"r=7", "r=44:blades=3", "r=20:map=matte", "r=9:map=depth:focus=0.5"}) {
    blurrer(blinding, options, &source());
    EXPECT_TRUE(result_of(blurrer, source()).raw() == expected().raw()) << options;
  }
}

TEST_P(SameBytes, InAnyRoundingModeWhichIsLeftAsItWas) {
  Blurrer blurrer(2);
  const Options options(GetParam().options);
  const Frame map = ramp_and_oval();
  std::fesetround(FE_UPWARD);
  const Frame result = blurrer(source(), options, &map);
  EXPECT_EQ(std::fegetround(), FE_UPWARD);
  std::fesetround(FE_TONEAREST);
  EXPECT_TRUE(result.raw() == expected().raw());
}

TEST_P(SameBytes, BesideOtherContexts) {
  std::array<std::future<Frame>, 3> others;
  for (auto& other : others)
    other = std::async(std::launch::async, [&] { return result_of(Blurrer(2)); });
  for (auto& other : others) EXPECT_TRUE(other.get().raw() == expected().raw());
}

INSTANTIATE_TEST_SUITE_P(Paths, SameBytes, testing::ValuesIn(kCases));

// Only a large frame streams its coarse grid on few threads and stores it on many.
TEST(SameBytesInLargeFrames, ForAnyThreadCount) {
  const Frame source = street("yuv420p", 2301, 403);
  const Frame matte = oval(2301, 403);
  for (const char* options : {"r=22", "r=39", "r=53", "r=20:map=matte", "r=24:map=matte"}) {
    const Frame expected = blur(source, options, &matte);
    for (const int threads : {2, 5, 64}) {
      EXPECT_EQ(largest_difference(Blurrer(threads)(source, options, &matte), expected), 0)
          << options << " on " << threads;
    }
  }
}

TEST(SameCodes, PackedAsPlanarAtEveryWidth) {
  const std::vector<std::pair<const char*, const char*>> pairs = {{"nv12", "yuv420p"},
                                                                  {"p010", "yuv420p10"},
                                                                  {"bgr24", "gbrp"},
                                                                  {"argb", "gbrap"},
                                                                  {"rgb48", "gbrp16"}};
  for (const int simd : simd_limits()) {
    Blurrer blurrer(1, simd);
    for (const auto& [packed, planar] : pairs) {
      for (int width = 1; width <= 67; width += 3) {
        const Frame source = noise(packed, width, 5);
        EXPECT_EQ(largest_difference(blurrer(source, "r=2"), blurrer(source.as(planar), "r=2")), 0)
            << packed << ", " << width << " wide on " << blurrer.simd_name();
      }
    }
  }
}

}  // namespace
}  // namespace bokeh::test
