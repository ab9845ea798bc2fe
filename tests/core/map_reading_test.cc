// Maps as models, renderers and sensors deliver them.
#include <gmock/gmock.h>

#include <cmath>
#include <limits>

#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr int kWidth = 192;
constexpr int kHeight = 108;

bool is_subject(int x, int y) { return std::hypot(x - 90, y - 56) < 30; }
double cover(int x, int y) { return is_subject(x, y) ? 1 : 0; }
int depth_code(int x, int y) { return is_subject(x, y) ? 220 : 20 + y; }
double metres(int x, int y) { return 2 * 220.0 / depth_code(x, y); }

class MapReading : public testing::Test {
 protected:
  Frame with(const std::string& options, const Frame& map) {
    Blurrer blurrer(2);
    Frame result = blurrer(source_, options, &map);
    blurrer(source_, options, &map);
    warnings_ = blurrer.warnings();
    return result;
  }
  Frame by_matte() { return with("r=9:map=matte", levels(kWidth, kHeight, cover)); }

  // Focus is at 2 m, and the radius at infinity is 12.
  Frame by_depth() {
    return with(text("map=depth:r=", 12 * 255 / 220.0, ":focus=", 220 / 255.0),
                levels(kWidth, kHeight, [](int x, int y) { return depth_code(x, y) / 255.0; }));
  }
  const Frame& source() const { return source_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  Frame source_ = street("rgb24", kWidth, kHeight);
  std::vector<std::string> warnings_;
};

Frame drawn(const char* format, const std::function<Rgba(int, int)>& colour_at) {
  return coloured(Frame(format, kWidth, kHeight), colour_at);
}

TEST_F(MapReading, AlphaIsTheMatteOfACutOutOrAFlatPicture) {
  const Frame expected = by_matte();
  for (const char* format : {"rgba", "yuva420p", "gbrapf32", "rgba64"}) {
    for (const Rgba colour : {Rgba{0.7, 0.3, 0.2}, Rgba{1, 1, 1}, Rgba{0, 0, 0}}) {
      const bool is_flat = colour[0] == colour[1];
      const Frame map = drawn(format, [&](int x, int y) {
        const double shows = is_flat ? 1 : cover(x, y);
        return Rgba{shows * colour[0], shows * colour[1], shows * colour[2], cover(x, y)};
      });
      EXPECT_EQ(largest_difference(with("r=9:map=matte", map), expected), 0) << format;
      EXPECT_THAT(warnings(), IsEmpty());
    }
  }
}

TEST_F(MapReading, ButNotOfAGreyMatteUnlessAskedFor) {
  const Frame map = drawn("rgba", [](int x, int y) {
    return Rgba{cover(x, y), cover(x, y), cover(x, y), 1 - cover(x, y)};
  });
  EXPECT_EQ(largest_difference(with("r=9:map=matte", map), by_matte()), 0);
  EXPECT_EQ(largest_difference(with("r=9:map=matte:map_channel=alpha:invert=1", map), by_matte()),
            0);
  EXPECT_THROW(with("map=matte:map_channel=alpha", oval(8, 8)), std::runtime_error);
}

TEST_F(MapReading, LevelsTakeLabelsAndDullMattes) {
  const Frame labels =
      Frame("gray", kWidth, kHeight).paint([](int, int x, int y) { return cover(x, y); });
  with("map=matte", labels);
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("map_white")));
  const Frame expected = by_matte();
  EXPECT_EQ(largest_difference(with(text("r=9:map=matte:map_white=", 1 / 255.0), labels), expected),
            0);
  EXPECT_THAT(warnings(), IsEmpty());
  const Frame dull = levels(kWidth, kHeight, [](int x, int y) { return 0.1 + 0.7 * cover(x, y); });
  EXPECT_EQ(largest_difference(with("r=9:map=matte:map_black=0.1:map_white=0.8", dull), expected),
            0);
}

// Straight lines between a scale's published colours.
Rgba along(const std::vector<int>& colours, double share) {
  const double place = share * static_cast<double>(colours.size() - 1);
  const auto i = static_cast<size_t>(place);
  Rgba colour = {0, 0, 0, 1};
  for (int c = 0; c < 3; ++c) {
    const auto part = [&](size_t index) { return (colours[index] >> (16 - 8 * c) & 255) / 255.0; };
    colour[c] = std::lerp(part(i), part(i + 1), place - static_cast<double>(i));
  }
  return colour;
}

TEST_F(MapReading, FalseColourIsReadBackIntoDepth) {
  const std::vector<int> spectral = {0x5e4fa2, 0x3288bd, 0x66c2a5, 0xabdda4, 0xe6f598, 0xffffbf,
                                     0xfee08b, 0xfdae61, 0xf46d43, 0xd53e4f, 0x9e0142};
  const char* options = "r=12:map=depth:focus=0.86:range=0.05";
  const Frame expected =
      with(options, levels(kWidth, kHeight, [](int x, int y) { return depth_code(x, y) / 255.0; }));
  const auto colour_at = [&](int x, int y) { return along(spectral, depth_code(x, y) / 255.0); };
  EXPECT_GT(psnr(with(options, drawn("rgb24", colour_at)), expected), 55);
  Frame video = drawn("yuv420p", colour_at);
  EXPECT_GT(psnr(with(options, video), expected), 38);
  EXPECT_THAT(warnings(), IsEmpty());
}

TEST_F(MapReading, DistancesAreMetresMillimetresOrAnyUnit) {
  const Frame expected = by_depth();
  const Frame floats = levels(kWidth, kHeight, metres);
  EXPECT_GT(psnr(with("r=12:map=distance:distance=2", floats), expected), 50);
  EXPECT_GT(psnr(with("r=12:map=distance", floats), expected), 50);
  EXPECT_GT(psnr(with("r=12:map=distance:distance=0.02:unit=0.01:refine=0", floats), expected), 50);
  const double fstop = 85.0 * 85 / (2000 - 85) * kWidth / 36 / 24;
  EXPECT_GT(
      psnr(with(text("r=0:map=distance:distance=2:focal=85:fstop=", fstop), floats), expected), 50);
  const Frame sensor = Frame("gray16", kWidth, kHeight).paint([](int, int x, int y) {
    return x % 29 < 3 && y % 23 < 3 ? 65535 * (x / 29 % 2) : 1000 * metres(x, y);
  });
  EXPECT_GT(psnr(with("r=12:map=distance:focus_x=88:focus_y=47", sensor), expected), 42);
}

TEST_F(MapReading, InfinityIsFarAndCanBeFocusedOn) {
  for (const double sky : {std::numeric_limits<double>::infinity(), 1e10}) {
    const Frame map = levels(kWidth, kHeight, [&](int x, int y) {
      return x > 150 ? NAN : is_subject(x, y) ? 2 : sky;
    });
    EXPECT_GT(psnr(with("r=9:map=distance:distance=2", map),
                   with("r=9:map=depth", levels(kWidth, kHeight, cover))),
              50);
    EXPECT_EQ(largest_difference(with("r=3:map=distance:focus_x=0:focus_y=0", map), source(),
                                 [](int x, int) { return x < 30; }),
              0);
  }
}

TEST_F(MapReading, AWireSurvivesTheFillingOfHoles) {
  const Frame map = levels(kWidth, kHeight, [](int x, int) {
    return x >= 95 && x < 98 ? 1 : x % 7 == 0 ? 0 : 50;
  });
  EXPECT_EQ(largest_difference(with("r=9:map=distance:distance=1", map), source(),
                               [](int x, int) { return x == 96; }),
            0);
}

TEST_F(MapReading, WhatCannotBeMeantGetsOneWarning) {
  const auto expect_warning = [&](const char* options, const Frame& map, const char* word) {
    with(options, map);
    EXPECT_THAT(warnings(), ElementsAre(HasSubstr(word)));
  };
  expect_warning("map=depth", levels(kWidth, kHeight, metres), "map=distance");
  expect_warning("map=depth", source(), "map_channel");
  expect_warning("map=matte", source(), "map_channel");
  // NOLINTNEXTLINE(readability-suspicious-call-argument): the map lies on its side.
  expect_warning("map=depth", oval(kHeight, kWidth), "transpose");
  expect_warning("map=matte", oval(2 * kWidth + 20, kHeight), "side by side");
  expect_warning("map=matte", oval(kWidth, 2 * kHeight), "crop");
  const Frame speck =
      levels(kWidth, kHeight, [](int x, int y) { return x == 5 && y == 5 ? 1 : 0.02; });
  for (const Frame& ordinary : {oval(kWidth, kHeight), oval(128, 128), oval(16, 256), speck,
                                Frame("gray", kWidth, kHeight)}) {
    with("map=matte", ordinary);
    EXPECT_THAT(warnings(), IsEmpty());
  }
}

TEST_F(MapReading, AMapMayBeInOneChannelOfThree) {
  const Frame by_metres = levels(kWidth, kHeight, metres);
  const Frame by_codes =
      levels(kWidth, kHeight, [](int x, int y) { return depth_code(x, y) / 255.0; });
  const Frame soft =
      levels(kWidth, kHeight, [](int x, int) { return std::clamp(x / 60.0 - 1, 0.0, 1.0); });
  for (const auto& [options, grey] : {std::pair("map=distance:distance=2", &by_metres),
                                      {"map=depth", &by_codes},
                                      {"map=matte", &soft}}) {
    for (int channel = 0; channel < 3; ++channel) {
      const Frame map =
          Frame("gbrpf32", kWidth, kHeight).paint([&, values = grey](int c, int x, int y) {
            return c == channel ? values->code(0, x, y) : 0;
          });
      const Frame expected = with(options, *grey);
      EXPECT_EQ(largest_difference(with(options, map), expected), 0) << options << channel;
      EXPECT_THAT(warnings(), IsEmpty());
    }
  }
}

TEST_F(MapReading, DistancesInLimitedRangeAreExpandedAndWhiteIsAHole) {
  const auto code = [](int x, int y) { return x == 3 ? 255 : is_subject(x, y) ? 85 : 170; };
  const Frame full =
      Frame("gray", kWidth, kHeight).paint([&](int, int x, int y) { return code(x, y); });
  const Frame video = Frame("yuv420p", kWidth, kHeight).paint([&](int c, int x, int y) {
    return c == 0 ? 16 + code(x, y) * 219 / 255 : 128;
  });
  const char* options = "r=12:map=distance:unit=0.1:distance=8.5:range=0.01";
  EXPECT_LE(largest_difference(with(options, video), with(options, full)), 1);
}

TEST_F(MapReading, AllThatIsNotBlackInAMaskOfLabelsIsTheSubject) {
  for (const double size : {30, 5}) {
    const auto inside = [&](int x, int y) { return std::hypot(x - 90, y - 56) < size; };
    const auto label = [&](int x, int y) {
      return !inside(x, y) ? Rgba{0, 0, 0, 1} : x < 90 ? Rgba{0.5, 0, 0, 1} : Rgba{0, 0.25, 0.5, 1};
    };
    const Frame expected = with("r=9:map=matte", levels(kWidth, kHeight, inside));
    EXPECT_EQ(largest_difference(with("r=9:map=matte", drawn("rgb24", label)), expected), 0)
        << size;
    EXPECT_THAT(warnings(), IsEmpty());
    if (size < 10) continue;  // chroma is then mostly outline
    const auto off_outline = [&](int x, int y) { return std::hypot(x - 90, y - 56) < size - 3; };
    EXPECT_EQ(
        largest_difference(with("r=9:map=matte", drawn("yuv420p", label)), source(), off_outline),
        0)
        << size;
  }
}

TEST_F(MapReading, EachDoubtfulMapHasItsOwnRemedy) {
  const auto expect_warning = [&](const char* options, const Frame& map, const char* remedy) {
    with(options, map);
    EXPECT_THAT(warnings(), ElementsAre(HasSubstr(remedy)));
  };
  const Frame photograph = noise("gbrpf32", kWidth, kHeight);
  const auto subject_on = [&](Rgba ground) {
    return drawn("rgb24", [&](int x, int y) {
      return is_subject(x, y) ? Rgba{photograph.code(0, x, y), photograph.code(1, x, y), 0.3, 1}
                              : ground;
    });
  };
  expect_warning("map=matte", subject_on({0.1, 0.8, 0.2, 1}), "chromakey");
  expect_warning("map=matte", subject_on({0, 0, 0, 1}), "lost its alpha");
  expect_warning("map=matte", subject_on({1, 1, 1, 1}), "lost its alpha");
  expect_warning("map=matte", photograph, "first input");
  expect_warning("map=matte",
                 drawn("rgb24",
                       [](int x, int) {
                         return Rgba{0, 0.2 + 0.7 * x / kWidth, 1, 1};
                       }),
                 "map=depth");
  expect_warning("map=matte",
                 drawn("ya8",
                       [](int x, int y) {
                         const double grey = cover(x, y) * x / kWidth;
                         return Rgba{grey, grey, grey, cover(x, y)};
                       }),
                 "map_channel=alpha");
  expect_warning("map=depth",
                 levels(kWidth, kHeight, [](int x, int y) { return depth_code(x, y) / 5000.0; }),
                 "map_white");
  expect_warning("map=distance",
                 levels(kWidth, kHeight, [](int x, int y) { return 2 * cover(x, y); }), "holes");
}

TEST(ThinLens, AForegroundGrowsNoSharperAsTheFocusMovesAway) {
  const Frame point = lit_pixel(320, 90, 160, 45);
  const Frame one_metre = levels(8, 8, [](int, int) { return 1; });
  for (const double distance : {2.0, 10.0, 100.0, 1e9}) {
    const double radius = 50 * 50 / (1.4 * (1000 * distance - 50)) * (distance - 1) * 320 / 36 / 2;
    const Frame disc = blur(point, text("map=distance:fstop=1.4:distance=", distance), &one_metre);
    EXPECT_NEAR(moments(disc).radius_x, radius, 0.5) << distance;
  }
}

TEST_F(MapReading, RefiningLeavesAGradientAsItIs) {
  const Frame ramp = levels(16, 64, [](int, int y) { return y / 63.0; });
  const char* options = "r=16:map=depth:focus=0.6:refine=";
  EXPECT_EQ(largest_difference(with(text(options, 1), ramp), with(text(options, 0), ramp),
                               [](int, int y) { return y > 20 && y < 88; }),
            0);
}

TEST_F(MapReading, ASerialSpeaksOnlyOfTheLastCall) {
  Frame first = oval(96, 54, 0.3);
  Frame second = levels(96, 54, [](int x, int) { return x / 95.0; });
  first.tags().serial = second.tags().serial = 7;
  const std::array<const char*, 4> calls = {"map=matte", "map=depth", "map=none", "r=-1"};
  for (const char* own : {calls[0], calls[1]}) {
    for (const char* between : calls) {
      if (between == own) continue;
      Blurrer blurrer;
      blurrer(source(), own, &first);
      if (between == calls[3]) {
        EXPECT_THROW(blurrer(source(), between), std::runtime_error);
      } else {
        blurrer(source(), between, &first);
      }
      EXPECT_EQ(largest_difference(blurrer(source(), own, &second), with(own, second)), 0)
          << own << " after " << between;
    }
  }
}

TEST_F(MapReading, AKeptMapGivesTheBytesOfAFreshOne) {
  Frame map = oval(96, 54, 0.3);
  Blurrer blurrer;
  for (const char* options : {"map=depth", "map=depth:invert=1", "map=matte", "map=depth:refine=0",
                              "map=distance:transfer=none"}) {
    map.tags().serial = 0;
    const Frame fresh = with(options, map);
    map.tags().serial = 7;
    for (int i = 0; i < 2; ++i)
      EXPECT_EQ(largest_difference(blurrer(source(), options, &map), fresh), 0) << options;
  }
}

}  // namespace
}  // namespace bokeh::test
