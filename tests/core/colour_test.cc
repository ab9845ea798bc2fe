#include <gmock/gmock.h>

#include <cmath>

#include "reference/blur.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

enum Tag {
  kBt709 = 1,
  kGamma22 = 4,
  kGamma28 = 5,
  kBt601 = 6,
  kLinear = 8,
  kBt2020 = 9,
  kSrgb = 13,
  kPq = 16,
  kHlg = 18
};

constexpr std::array kFormats = {
    "yuv410p",   "yuv411p",   "yuv420p", "yuv422p", "yuv440p", "yuv444p", "yuvj420p", "yuva420p",
    "yuv420p10", "yuv444p16", "nv12",    "p010",    "gbrp",    "gbrap12", "gbrpf32",  "rgb24",
    "0bgr",      "abgr",      "gray",    "gray16",  "grayf32", "ya8"};

double one_8_bit_code(const Frame& frame) { return frame.largest_code() / 255; }

TEST(FlatField, ComesBackAtEveryWidthInEveryFormatAndEdgeMode) {
  Blurrer blurrer;
  for (const char* format : kFormats) {
    for (int width = 1; width <= 66; ++width) {
      const int columns = width == 66 ? 720 : width;
      const Frame orange = flat(format, columns, 5, {0.95, 0.5, 0.1, 0.6});
      const Frame grey = flat(format, columns, 5, {width / 66.0, width / 66.0, width / 66.0, 1});
      for (const char* edge : {"mirror", "clamp", "wrap"}) {
        const std::string options = text("r=", std::array{2, 7, 16, 70}[width % 4], ":edge=", edge);
        SCOPED_TRACE(text(format, ", ", columns, " wide, ", options));
        ASSERT_LE(largest_difference(blurrer(orange, options), orange), one_8_bit_code(orange));
        ASSERT_LE(largest_difference(blurrer(grey, options), grey),
                  grey.tags().depth == 32 ? 2e-6 : 0);
      }
    }
  }
}

TEST(FlatField, DoesNotDriftInTenPasses) {
  Blurrer blurrer;
  for (const char* format : kFormats) {
    for (const Rgba colour :
         {Rgba{1, 0, 0, 1}, {0, 1, 1, 0.5}, {0.1, 0.2, 0.9, 1}, {1, 1, 1, 1}, {0.02, 0.01, 0, 1}}) {
      const Frame field = flat(format, 37, 9, colour);
      Frame result = field;
      for (int pass = 0; pass < 10; ++pass) result = blurrer(result, "r=16");
      EXPECT_LE(largest_difference(result, field), one_8_bit_code(field))
          << format << " " << colour[0];
    }
  }
}

TEST(FlatField, EveryGreyIsExactInEveryTransfer) {
  Blurrer blurrer;
  for (const char* transfer : {"bt1886", "srgb", "linear", "pq", "hlg", "none"}) {
    for (const auto& [format, step] :
         {std::pair("yuv420p", 1), {"yuv420p10", 3}, {"gray16", 251}}) {
      Frame grey = flat(format, 4, 4, {});
      const double white = flat(format, 1, 1, {1, 1, 1, 1}).code(0, 0, 0);
      for (auto code = static_cast<int>(grey.code(0, 0, 0)); code <= white; code += step) {
        grey.paint([&](int c, int x, int y) { return c == 0 ? code : grey.code(c, x, y); });
        ASSERT_EQ(largest_difference(blurrer(grey, text("r=5:transfer=", transfer)), grey), 0)
            << transfer << ", " << format << ", code " << code;
      }
    }
  }
}

void expect_reference(const Frame& source, const std::string& options, double codes) {
  const Region inside = [&](int x, int y) {
    return source.tags().log2_chroma_w == 0 ||
           (x >= 10 && x < source.width() - 10 && y >= 10 && y < source.height() - 10);
  };
  EXPECT_LE(largest_difference(blur(source, options + ":quality=exact"),
                               reference::blur(source, options), inside),
            codes)
      << source.format() << " " << options << ", transfer " << source.tags().transfer << ", matrix "
      << source.tags().matrix;
}

TEST(Colour, FollowsEachTransferTag) {
  for (const int transfer : {kBt709, kGamma22, kGamma28, kLinear, kSrgb, kPq, kHlg}) {
    for (const char* format : {"yuv444p", "gbrp10", "gray10"}) {
      Frame source = street(format, 64, 48);
      source.tags().transfer = transfer;
      expect_reference(source, "r=4:shape=gauss", 1);
    }
  }
}

TEST(Colour, FollowsEachMatrixRangeAndSitingTag) {
  for (const int matrix : {kBt709, kBt601, kBt2020}) {
    for (const int range : {BOKEH_RANGE_LIMITED, BOKEH_RANGE_FULL}) {
      for (const int siting : {BOKEH_SITING_LEFT, BOKEH_SITING_CENTRE, BOKEH_SITING_TOP_LEFT}) {
        Frame source = street("yuv420p10", 64, 48);
        source.tags().matrix = matrix;
        source.tags().range = range;
        source.tags().siting = siting;
        expect_reference(source, "r=4", 1);
      }
    }
  }
}

TEST(Colour, FollowsTheOptions) {
  for (const char* options :
       {"highlight=0", "highlight=1.5:threshold=0.3", "highlight=5:threshold=0.95", "transfer=srgb",
        "transfer=linear", "transfer=hlg:highlight=2", "transfer=none"}) {
    expect_reference(street("yuv422p", 64, 48), text("r=5:", options), 1);
  }
}

std::string reading_of(const Frame& frame) {
  Blurrer blurrer;
  blurrer(frame, "r=1");
  return blurrer.notes().at(0);
}

TEST(Colour, GuessesWhatIsUntaggedAndSaysSo) {
  EXPECT_EQ(reading_of(Frame("yuv420p", 1278, 576)),
            "transfer BT.1886 (guessed), range limited (guessed), matrix BT.601 (guessed), chroma "
            "siting left (guessed)");
  EXPECT_THAT(reading_of(Frame("yuv420p", 1280, 2)), HasSubstr("BT.709"));
  EXPECT_THAT(reading_of(Frame("yuv420p", 2, 578)), HasSubstr("BT.709"));
  EXPECT_EQ(reading_of(Frame("yuvj420p", 1280, 2)),
            "transfer sRGB (guessed), range full (guessed), matrix BT.601 (guessed), chroma siting "
            "centre (guessed)");
  EXPECT_EQ(reading_of(Frame("rgb24", 2, 2)), "transfer sRGB (guessed), range full");
  EXPECT_EQ(reading_of(Frame("gray", 2, 2)), "transfer sRGB (guessed), range full (guessed)");
  EXPECT_EQ(reading_of(Frame("gbrpf32", 2, 2)), "transfer linear (guessed), range full");
}

TEST(Colour, AnUnusualTagGetsTheNearestTreatmentAndOneWarning) {
  Frame usual = street("yuv420p10", 40, 30);
  usual.tags().matrix = kBt2020;
  Frame unusual = usual;
  unusual.tags().matrix = 10;    // constant luminance
  unusual.tags().transfer = 11;  // xvYCC
  Blurrer blurrer;
  for (int frame = 0; frame < 3; ++frame)
    EXPECT_EQ(blurrer(unusual, "r=4").raw(), blurrer(usual, "r=4").raw());
  EXPECT_THAT(blurrer.warnings(), ElementsAre(HasSubstr("as BT.2020"), HasSubstr("as BT.1886")));
}

TEST(Colour, FloatKeepsWhatIsAboveOneOrBelowZero) {
  Frame source = flat("gbrpf32", 64, 64, {-0.5, 100, 0, 1});
  source.set_code(2, 32, 32, 1e6);
  const Frame result = blur(source, "r=10");
  EXPECT_NEAR(result.code(0, 32, 32), -0.5, 1e-5);
  EXPECT_NEAR(result.code(1, 32, 32), 100, 1e-3);
  EXPECT_NEAR(result.code(2, 32, 32), 1e6 / 314, 100);
}

TEST(Colour, ANonFiniteSampleCountsAsZero) {
  for (const char* options :
       {"r=4", "r=20:highlight=8", "r=50:transfer=srgb", "r=9:transfer=pq", "r=9:transfer=hlg"}) {
    Frame clean = street("gbrapf32", 90, 60);
    Frame spoilt = clean;
    int place = 0;
    for (const double sample : {std::nan(""), HUGE_VAL, -HUGE_VAL, std::nan("")}) {
      clean.set_code(place, 20 * place, 30, 0);
      spoilt.set_code(place, 20 * place, 30, sample);
      ++place;
    }
    EXPECT_EQ(largest_difference(blur(spoilt, options), blur(clean, options)), 0) << options;
  }
}

TEST(Colour, AnEdgeInLeftSited420LandsWhereItDoesIn444) {
  // Both sample the same slope from red to blue, each where its chroma is sited.
  const auto crossing = [](const char* format, double radius) {
    const Frame result = blur(coloured(Frame(format, 256, 8),
                                       [](int x, int) {
                                         const double blue = std::clamp((x - 126) / 4.0, 0.0, 1.0);
                                         return Rgba{0.7 * (1 - blue), 0, 0.7 * blue, 1};
                                       }),
                              text("r=", radius));
    const auto excess = [&](int x) { return result.code(1, x, 2) - result.code(2, x, 2); };
    int x = 0;
    while (excess(x + 1) < 0) ++x;
    return (x + excess(x) / (excess(x) - excess(x + 1))) * (1 << result.tags().log2_chroma_w);
  };
  for (const double radius : {6.0, 20.0, 60.0}) {
    EXPECT_NEAR(crossing("yuv420p16", radius), crossing("yuv444p16", radius), 0.1) << radius;
  }
}

TEST(Colour, ASlowGradientGainsNoBandingAndItsShadowsSurvive) {
  for (const char* format : {"yuv420p", "gray", "rgb24"}) {
    const Frame ramp = coloured(Frame(format, 2048, 4), [](int x, int) {
      return Rgba{x / 2047.0, x / 2047.0, x / 2047.0, 1};
    });
    const Frame result = blur(ramp, "r=6");
    EXPECT_LE(largest_difference(result, ramp), 1) << format;
    for (int x = 1; x < 2048; ++x) {
      ASSERT_THAT(result.code(0, x, 2) - result.code(0, x - 1, 2), testing::AnyOf(0, 1))
          << format << " at " << x;
    }
  }
}

TEST(Planes, TheOthersAreCopiedAndTheRestIsAsIfAllWereBlurred) {
  for (const char* format : {"yuv420p", "nv12", "rgba"}) {
    const Frame source = street(format, 50, 30);
    const Frame all = blur(source, "r=5");
    for (int mask = 0; mask < 16; ++mask) {
      const Frame expected = source.blank().paint(
          [&](int c, int x, int y) { return ((mask >> c & 1) != 0 ? all : source).code(c, x, y); });
      EXPECT_EQ(largest_difference(blur(source, text("r=5:planes=", mask)), expected), 0)
          << format << mask;
    }
  }
}

}  // namespace
}  // namespace bokeh::test
