// A matte and a depth map together, and the options that came with them.
#include <gmock/gmock.h>

#include <cmath>

#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

constexpr int kWidth = 320;
constexpr int kHeight = 180;

double from_subject(int x, int y) { return std::hypot(x - 150, y - 95) - 55; }
bool is_subject(int x, int y) { return from_subject(x, y) < 0; }
double ground(int /*x*/, int y) { return std::clamp((y - 30) / 160.0, 0.0, 1.0); }

Region row_beside(int row) {
  return [=](int x, int y) { return std::abs(y - row) <= 1 && x > 10 && x < 80; };
}

// The subject stands on row 150. The depth map is small, and its outline of the subject too wide.
class Portrait : public testing::TestWithParam<std::tuple<const char*, const char*>> {
 protected:
  Frame with(const std::string& options, const Frame& matte,
             const std::function<double(int, int)>& behind = ground) const {
    const Frame depth = levels(kWidth / 4, kHeight / 4, [&](int x, int y) {
      return from_subject(4 * x, 4 * y + 2) < 3 ? 0.75 + (4 * y - 95) / 500.0
                                                : behind(4 * x + 2, 4 * y + 2);
    });
    return blur(source_, text("r=16:map=portrait:quality=", std::get<1>(GetParam()), options),
                &matte, &depth);
  }
  const Frame& source() const { return source_; }
  const Frame& subject() const { return subject_; }

 private:
  Frame source_ = noise(std::get<0>(GetParam()), kWidth, kHeight);
  Frame subject_ = levels(kWidth, kHeight, is_subject);
};

TEST_P(Portrait, TheSubjectIsWholeAndStandsOnSharpGroundWithNoRim) {
  const Frame result = with("", subject());
  const auto is_inside = [](int x, int y) {
    return from_subject(x, y) < (std::get<0>(GetParam())[0] == 'y' ? -1.5 : 0);
  };
  EXPECT_EQ(largest_difference(result, source(), is_inside), 0);
  EXPECT_GT(detail_left(result, source(), row_beside(150)), 0.7);
  EXPECT_LT(detail_left(result, source(), row_beside(20)), 0.05);
  EXPECT_LT(
      detail_left(result, source(),
                  [](int x, int y) { return std::abs(from_subject(x, y) - 4) < 2 && y < 80; }),
      0.08);
}

TEST_P(Portrait, AGivenFocusIsForAllButTheSubject) {
  for (const char* focus : {":focus=0.25", ":focus_x=30:focus_y=70"}) {
    const Frame result = with(text(focus, ":front=0"), subject());
    EXPECT_GT(detail_left(result, source(), row_beside(70)), 0.7) << focus;
    EXPECT_LT(detail_left(result, source(), row_beside(10)), 0.1) << focus;
    EXPECT_EQ(
        largest_difference(result, source(), [](int x, int y) { return from_subject(x, y) < -2; }),
        0);
  }
}

TEST_P(Portrait, APostWellInFrontSpillsOverTheSubject) {
  const auto is_post = [](int x) { return x >= 196 && x < 240; };
  const Frame matte =
      levels(kWidth, kHeight, [&](int x, int y) { return is_subject(x, y) && !is_post(x); });
  const Frame depth = levels(kWidth, kHeight, [&](int x, int y) {
    return is_post(x) ? 1 : is_subject(x, y) ? 0.4 : 0;
  });
  const Frame result =
      blur(source(), text("r=24:map=portrait:quality=", std::get<1>(GetParam())), &matte, &depth);
  const auto band = [](int from, int to) -> Region {
    return [=](int x, int y) { return x >= from && x < to && std::abs(y - 95) < 15; };
  };
  EXPECT_LT(detail_left(result, source(), band(191, 196)), 0.9);
  EXPECT_LT(detail_left(result, source(), band(215, 230)), 0.1);
  EXPECT_EQ(largest_difference(result, source(), band(110, 160)), 0);
}

TEST_P(Portrait, WithAFarFocusOnlyWhatIsNearerThanTheSubjectSpillsOverIt) {
  const auto is_post = [](int x) { return x >= 196 && x < 240; };
  const Frame matte =
      levels(kWidth, kHeight, [&](int x, int y) { return is_subject(x, y) && !is_post(x); });
  for (const double wall : {0.4, 0.75}) {
    const Frame depth = levels(kWidth, kHeight, [&](int x, int y) {
      return is_post(x) ? 0.9 : is_subject(x, y) ? 0.8 : wall;
    });
    const Frame result =
        blur(source(), text("r=16:map=portrait:focus=0:quality=", std::get<1>(GetParam())), &matte,
             &depth);
    EXPECT_EQ(largest_difference(result, source(),
                                 [](int x, int y) { return from_subject(x, y) < -1.5 && x < 165; }),
              0);
    EXPECT_LT(
        detail_left(result, source(),
                    [](int x, int y) { return x >= 191 && x < 196 && std::abs(y - 95) < 15; }),
        0.9);
    EXPECT_LT(detail_left(result, source(), row_beside(20)), 0.1);
  }
}

TEST_P(Portrait, ARoughDepthMapPaintsNoColouredRim) {
  const Frame rough = noise("gray", kWidth, kHeight);
  const Frame muted = source().blank().paint([&](int c, int x, int y) {
    return source().largest_code() * 0.4 + source().code(c, x, y) * 0.15;
  });
  const Frame middle =
      source().blank().paint([&](int, int, int) { return source().largest_code() * 0.475; });
  for (const int block : {1, 8, 16}) {
    const Frame depth = levels(kWidth, kHeight, [&](int x, int y) {
      return is_subject(x, y) ? 0.8 : rough.code(0, x / block, y / block) / 255;
    });
    for (const char* more : {":r=12:grow=20", ":r=24:grow=20", ":r=24:grow=40:focus=0.5"}) {
      const Frame result =
          blur(muted, text("map=portrait:highlight=0:quality=", std::get<1>(GetParam()), more),
               &subject(), &depth);
      EXPECT_LT(largest_difference(result, middle), source().largest_code() * (0.075 + 0.035))
          << block << more;
    }
  }
}

TEST_P(Portrait, NorDoesItWhenThePictureHasBlackAndWhiteElsewhere) {
  const Frame rough = noise("gray", kWidth, kHeight);
  const double white = source().largest_code();
  const Frame picture = source().blank().paint([&](int c, int x, int y) {
    if (x < 4 && y < 8) return y < 4 ? 0 : white;
    return white * 0.4 + source().code(c, x, y) * 0.15;
  });
  const Frame middle = source().blank().paint([&](int, int, int) { return white * 0.475; });
  const Frame depth = levels(kWidth, kHeight, [&](int x, int y) {
    return is_subject(x, y) ? 0.8 : rough.code(0, x, y) / 255;
  });
  const Frame result =
      blur(picture, text("map=portrait:r=12:grow=20:quality=", std::get<1>(GetParam())), &subject(),
           &depth);
  EXPECT_LT(largest_difference(result, middle, [](int x, int) { return x > 60; }),
            white * (0.075 + 0.1));
}

TEST_P(Portrait, AFullMatteKeepsAllAndAnEmptyOneFocusesOnTheCentre) {
  EXPECT_EQ(largest_difference(with("", levels(8, 8, [](int, int) { return 1; })), source()), 0);
  const Frame nobody = levels(8, 8, [](int, int) { return 0; });
  EXPECT_TRUE(with("", nobody).raw() == with(":focus_x=160:focus_y=90", nobody).raw());
}

INSTANTIATE_TEST_SUITE_P(Each, Portrait,
                         testing::Combine(testing::Values("yuv420p", "gbrp16"),
                                          testing::Values("exact", "normal", "draft")));

TEST(DullMatte, LeavesNoGlowAroundLitSkin) {
  const Frame source =
      levels(kWidth, kHeight, [](int x, int y) { return is_subject(x, y) ? 1 : 0.2; });
  const Frame matte =
      levels(kWidth, kHeight, [](int x, int y) { return is_subject(x, y) ? 0.9 : 0; });
  const Frame depth = levels(kWidth, kHeight, is_subject);
  const Frame result = blur(source, "r=16:map=portrait:boost=bright", &matte, &depth);
  EXPECT_LE(largest_difference(result, source, [](int x, int y) { return from_subject(x, y) > 2; }),
            source.largest_code() / 100);
}

TEST(LargeDraftPortrait, IsNearTheNormalOneThoughItsLayersAreAtQuarterSize) {
  constexpr int kWide = 1600;
  const Frame source = noise("yuv420p", kWide, kHeight);
  const Frame matte = levels(kWide, kHeight, is_subject);
  const Frame depth =
      levels(kWide, kHeight, [](int x, int y) { return is_subject(x, y) ? 0.75 : ground(x, y); });
  const Frame draft = blur(source, "r=32:map=portrait:quality=draft:highlight=0", &matte, &depth);
  const Frame normal = blur(source, "r=32:map=portrait:highlight=0", &matte, &depth);
  EXPECT_EQ(
      largest_difference(draft, source, [](int x, int y) { return from_subject(x, y) < -1.5; }), 0);
  EXPECT_GT(detail_left(draft, source, row_beside(150)), 0.7);
  EXPECT_LT(
      detail_left(draft, source,
                  [](int x, int y) { return std::abs(from_subject(x, y) - 4) < 2 && y < 80; }),
      0.08);
  EXPECT_LE(largest_difference(draft, normal,
                               [](int x, int y) { return y < 80 && from_subject(x, y) > 12; }),
            6);
}

TEST(PortraitApi, EachKindOfMapHasItsOwnCall) {
  const Frame picture = oval(8, 8);
  EXPECT_THROW(blur(picture, "map=portrait", &picture), std::runtime_error);
  EXPECT_THROW(blur(picture, "map=depth", &picture, &picture), std::runtime_error);
}

// Shows the focus as the grey of a distance map: 0.5 / focus, of 1 over metres.
double focus_after(Blurrer& blurrer, double time, double metres, double scene = 0.3) {
  Frame source = levels(32, 32, [&](int x, int) { return x < 16 ? scene : 0.5; });
  source.tags().time = time;
  const Frame map = levels(32, 32, [&](int x, int) { return x < 4 ? 10 : metres; });
  return 0.05 / blurrer(source, "map=distance:refine=0:ease=0.5:show=depth", &map).code(0, 0, 0);
}

TEST(Ease, GoesByTimeAndNotByFrames) {
  for (const int frames : {1, 5, 30}) {
    Blurrer blurrer;
    double focus = focus_after(blurrer, 7, 1);
    for (int i = 1; i <= frames; ++i) focus = focus_after(blurrer, 7 + 0.5 * i / frames, 2);
    EXPECT_NEAR(focus, 1 - 0.632 * 0.5, 0.002) << frames;
  }
}

TEST(Ease, StartsAfreshAtACutOrASeek) {
  Blurrer blurrer;
  focus_after(blurrer, 1, 1);
  EXPECT_NEAR(focus_after(blurrer, 1.04, 2, 0.9), 0.5, 1e-4);
  EXPECT_NEAR(focus_after(blurrer, 0.5, 4, 0.9), 0.25, 1e-4);
}

TEST(Front, ScalesOnlyTheBlurInFront) {
  const Frame point = lit_pixel(64, 64, 32, 32);
  const auto radius_at = [&](double depth) {
    const Frame map = levels(8, 8, [&](int, int) { return depth; });
    return moments(blur(point, "r=32:map=depth:focus=0.5:front=0.5:quality=exact", &map)).radius_x;
  };
  EXPECT_NEAR(radius_at(1), 8, 0.3);
  EXPECT_NEAR(radius_at(0), 16, 0.3);
}

TEST(Grow, WidensOrNarrowsAMatteEvenly) {
  const Frame matte = levels(kWidth, kHeight, is_subject);
  for (const int pixels : {-9, 3, 20}) {
    const Moments shown = moments(blur(matte, text("map=matte:show=matte:grow=", pixels), &matte));
    EXPECT_NEAR(shown.radius_x, 55 + pixels, 0.5);
    EXPECT_NEAR(shown.radius_y, 55 + pixels, 0.5);
  }
}

TEST(Grow, TakesTheGhostFromATightForegroundAndLeavesOneInFocus) {
  const Frame source =
      levels(kWidth, kHeight, [](int x, int y) { return is_subject(x, y) ? 0.05 : 0.7; });
  const Frame tight = levels(kWidth, kHeight, [](int x, int y) { return from_subject(x, y) < -3; });
  const auto step = [&](const char* options) {
    const Frame result = blur(source, text("r=16:map=depth:focus=0", options), &tight);
    double most = 0;
    for (int x = 1; x < kWidth; ++x)
      most = std::max(most, std::abs(result.code(0, x, 95) - result.code(0, x - 1, 95)));
    return most;
  };
  EXPECT_GT(step(""), 0.2);
  EXPECT_LT(step(":grow=4"), 0.08);
  EXPECT_TRUE(blur(source, "map=depth:grow=4", &tight).raw() ==
              blur(source, "map=depth", &tight).raw());
}

TEST(Show, AMapThatWasSavedGivesTheSamePicture) {
  const Frame map = Frame("gray", kWidth, kHeight).paint([](int, int x, int y) {
    return is_subject(x, y) ? 255 : y / 2;
  });
  for (const char* format : {"rgba", "gbrp16", "gray"}) {
    const Frame source = street(format, kWidth, kHeight);
    for (const char* kind : {"matte", "depth"}) {
      const std::string options = text("r=9:refine=0:map=", kind);
      const Frame saved = blur(source, text(options, ":r=0:show=", kind), &map);
      EXPECT_GT(psnr(blur(source, options, &saved), blur(source, options, &map)), 70)
          << format << kind;
    }
  }
  const Frame video = blur(street("yuv420p", kWidth, kHeight), "map=matte:show=matte", &map);
  EXPECT_THAT((std::array{video.code(0, 0, 0), video.code(0, 150, 95), video.code(1, 75, 47)}),
              testing::ElementsAre(16, 235, 128));
}

TEST(Show, FocusIsGreenBetweenRedAndBlue) {
  const Frame depth = levels(kWidth, kHeight, ground);
  const Frame shown = blur(flat("rgb24", kWidth, kHeight, {0.5, 0.5, 0.5, 1}),
                           "map=depth:focus=0.5:show=focus", &depth);
  for (const auto& [row, colour] : {std::pair(170, 0), {110, 1}, {10, 2}})
    EXPECT_GT(shown.code(colour, 9, row), 1.5 * shown.code((colour + 1) % 3, 9, row)) << row;
}

// A lamp on a ceiling, which a pixel sees by the area that it covers, and a white wall.
Frame ceiling_with_lamp(double centre, double ceiling) {
  return Frame("gray16", 640, 360).paint([&](int, int x, int y) {
    const double cover = std::clamp(3 - std::hypot(x - centre, y - 180), 0.0, 1.0);
    return 65535 * (x > 480 ? 1 : std::pow(std::lerp(ceiling, 1, cover), 1 / 2.2));
  });
}

TEST(Spots, ALampOnABrightCeilingIsRaisedAndAWhiteWallIsNot) {
  const Frame room = ceiling_with_lamp(200, 0.4);
  const Frame plain = blur(room, "r=12:highlight=0");
  const Frame raised = blur(room, "r=12:boost=spots");
  EXPECT_GT(raised.code(0, 206, 180) - plain.code(0, 206, 180), 20 * 257);
  EXPECT_LT(largest_difference(raised, plain, [](int x, int) { return x > 300; }), 257);
}

TEST(Spots, ALampThatMovesDoesNotBlink) {
  for (const double ceiling : {0.4, 0.01}) {
    std::vector<double> lights;
    for (int step = 0; step < 16; ++step) {
      const Frame result = blur(ceiling_with_lamp(200 + step * 0.3, ceiling), "r=20:boost=spots");
      lights.push_back(std::pow(result.code(0, 202, 180) / 65535, 2.2) - ceiling);
    }
    EXPECT_LT(std::ranges::max(lights) / std::ranges::min(lights), 1.12) << ceiling;
  }
}

TEST(Spots, AreWhatAutoMeansForAPortraitAlone) {
  const Frame room = ceiling_with_lamp(200, 0.4);
  const Frame black = levels(8, 8, [](int, int) { return 0; });
  const std::string portrait = "map=portrait:focus=1";
  EXPECT_TRUE(blur(room, portrait, &black, &black).raw() ==
              blur(room, portrait + ":boost=spots", &black, &black).raw());
  EXPECT_TRUE(blur(room, "map=matte", &black).raw() ==
              blur(room, "map=matte:boost=bright", &black).raw());
}

}  // namespace
}  // namespace bokeh::test
