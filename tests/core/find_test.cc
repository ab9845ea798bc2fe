// What `find` makes of a picture, with fake models.
#include <gmock/gmock.h>

#include <cmath>

#include "support/blurrer.h"
#include "support/fake_models.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

constexpr Box kNear = {130, 20, 190, 150};
constexpr Box kFar = {40, 30, 54, 75};

Region inside(Box box) {
  return [=](int x, int y) { return box.holds(x, y); };
}

// Turns an RGB frame a quarter anticlockwise.
Frame turned_back(const Frame& frame) {
  return Frame(frame.format(), frame.height(), frame.width()).paint([&](int c, int x, int y) {
    return frame.code(c, frame.width() - 1 - y, x);
  });
}

class Find : public testing::Test {
 protected:
  FakeModels& models() { return models_; }

 private:
  FakeModels models_;
};

TEST_F(Find, APointOnTheSubjectFocusesOnTheSubjectAndOneOnTheWallDoesNot) {
  models().install("depth-anything",
                   {[](const ModelPixel& pixel) { return pixel.red - pixel.green; }});
  const Frame source = stage_with({kNear});
  const Region wall = inside({220, 10, 310, 60});
  for (const char* model : {"ground", "depth-anything"}) {
    const auto with = [&](const char* focus) {
      return blur(source, text("r=12:find=portrait:depth_model=", model, focus));
    };
    EXPECT_GT(psnr(with(":focus_x=160:focus_y=40"), with("")), 60) << model;
    EXPECT_LT(detail_left(with(":focus_x=160:focus_y=40"), source, wall), 0.1) << model;
    EXPECT_GT(detail_left(with(":focus_x=260:focus_y=30"), source, wall), 0.9) << model;
  }
}

TEST_F(Find, AFrameOnItsSideIsSeenUpright) {
  // Like a real model, this one finds nobody who is not the right way up.
  models().install("rvm", {[](const ModelPixel& pixel) {
                     return pixel.red - pixel.green > 0.3F && pixel.x < 0.7 && pixel.y < 0.9 ? 1.0F
                                                                                             : 0.0F;
                   }},
                   "size 160");
  models().remove("depth-anything");
  for (const char* options : {"r=8:find=portrait", "find=portrait:show=depth"}) {
    Frame source = stage_with({kNear, {250, 20, 300, 150}});
    Frame expected = blur(source, options);
    for (int turns = 1; turns < 4; ++turns) {
      source = turned_back(source);
      expected = turned_back(expected);
      EXPECT_LT(psnr(blur(source, options), expected), 35) << turns;
      source.tags().quarter_turns = turns;
      EXPECT_GT(psnr(blur(source, options), expected), 45) << turns;
    }
  }
}

TEST_F(Find, APointIsCountedInTheFrameAsItIsStored) {
  Frame source = stage_with({kNear, kFar});
  int x = 47;
  int y = 50;
  for (int turns = 1; turns < 4; ++turns) {
    std::tie(x, y) = std::pair(y, source.width() - 1 - x);
    source = turned_back(source);
    source.tags().quarter_turns = turns;
    const auto alpha = [&](const std::string& more) {
      return blur(source, "find=person:show=matte" + more).code(0, x, y);
    };
    EXPECT_EQ(alpha(""), 0) << turns;
    EXPECT_EQ(alpha(text(":focus_x=", x, ":focus_y=", y)), 255) << turns;
  }
}

TEST_F(Find, InvertHidesFarPeopleToo) {
  const Frame source = stage_with({kNear, kFar});
  const Frame result = blur(source, "r=8:find=person:invert=1");
  EXPECT_LT(detail_left(result, source, inside(kFar.grown(-3))), 0.2);
  EXPECT_LT(detail_left(result, source, inside(kNear.grown(-3))), 0.2);
  EXPECT_EQ(largest_difference(result, source, inside({220, 0, 320, 180})), 0);
}

TEST_F(Find, ADarkPictureIsBrightenedForTheModelAlone) {
  const Frame lit = stage_with({kNear});
  const Frame dark =
      lit.blank().paint([&](int c, int x, int y) { return 0.12 * lit.code(c, x, y); });
  EXPECT_EQ(blur(dark, "find=person:show=matte").code(0, 160, 80), 255);
  const Frame result = blur(dark, "find=person");
  EXPECT_EQ(largest_difference(result, dark, inside(kNear.grown(-3))), 0);
  EXPECT_LT(result.code(1, 260, 90), 20);
}

// A picture of 320x180 with its top left corner at (left, top), in equal bars on both sides.
Frame in_bars(const Frame& picture, int left, int top, const char* format = "rgb24") {
  return coloured(Frame(format, 320 + 2 * left, 180 + 2 * top), [&](int x, int y) -> Rgba {
    if (!Box{0, 0, 320, 180}.holds(x - left, y - top)) return {0, 0, 0, 1};
    const auto signal = [&](int c) { return picture.code(c, x - left, y - top) / 255; };
    return {signal(0), signal(1), signal(2), 1};
  });
}

TEST_F(Find, BarsAreLeftAloneAndThePictureInsideIsTheFrame) {
  const Frame picture = stage_with({{130, 20, 190, 180}});
  for (const char* format : {"rgb24", "yuv420p", "yuv422p10"}) {
    const Frame bare = in_bars(picture, 0, 0, format);
    const Frame expected = blur(bare, "r=9:find=portrait:focus_x=30:focus_y=170");
    for (const auto& bars : {std::pair(0, 24), {60, 0}, {16, 30}}) {
      const int left = bars.first;
      const int top = bars.second;
      const Frame source = in_bars(picture, left, top, format);
      const Frame result =
          blur(source, text("r=9:find=portrait:focus_x=", 30 + left, ":focus_y=", 170 + top));
      const Frame wanted = source.blank().paint([&](int c, int x, int y) {
        const int own_x = x - left * source.width(c) / source.width();
        const int own_y = y - top * source.height(c) / source.height();
        return Box{0, 0, bare.width(c), bare.height(c)}.holds(own_x, own_y)
                   ? expected.code(c, own_x, own_y)
                   : source.code(c, x, y);
      });
      EXPECT_EQ(largest_difference(result, wanted), 0) << format << " " << left << " " << top;
    }
  }
}

TEST_F(Find, SubtitlesInABarStaySharpAndAreNotInTheMatte) {
  Frame source = in_bars(stage_with({kNear}), 0, 30);
  for (int x = 100; x < 220; x += 3) {
    for (int i = 0; i < 30; ++i) source.set_code(i % 3, x, 220 + i / 3, 255);
  }
  const Region bar = inside({0, 210, 320, 240});
  EXPECT_EQ(largest_difference(blur(source, "find=person"), source, bar), 0);
  EXPECT_EQ(largest_difference(blur(source, "find=person:show=matte"), source.blank(), bar), 0);
}

TEST_F(Find, AWideSubtitleOrALogoDoesNotShrinkTheBars) {
  const Frame plain = in_bars(stage_with({kNear}), 0, 30);
  const Box wide_text = {20, 220, 300, 230};
  const Box narrow_text = {130, 220, 190, 230};
  const Box logo = {290, 4, 305, 14};
  const Region bars = [](int /*x*/, int y) { return y < 30 || y >= 210; };
  for (const std::vector<Box>& marks : {std::vector{wide_text}, {narrow_text, logo}}) {
    const Frame source = plain.blank().paint([&](int c, int x, int y) {
      const auto holds = [&](Box mark) { return mark.holds(x, y); };
      return std::ranges::any_of(marks, holds) && x % 4 != 0 ? 255 : plain.code(c, x, y);
    });
    EXPECT_EQ(largest_difference(blur(source, "find=person"), source, bars), 0);
    Blurrer blurrer;
    blurrer(plain, "find=person");
    EXPECT_EQ(largest_difference(blurrer(source, "find=person"), source, bars), 0);
  }
}

TEST_F(Find, ABarOnOneSideOnlyIsLeftAlone) {
  const Frame stage = stage_with({kNear});
  for (const Box bar :
       {Box{0, 0, 320, 21}, {0, 150, 320, 180}, {0, 0, 33, 180}, {280, 0, 320, 180}}) {
    const Frame source = stage.blank().paint(
        [&](int c, int x, int y) { return bar.holds(x, y) ? 0 : stage.code(c, x, y); });
    EXPECT_EQ(largest_difference(blur(source, "find=person"), source, inside(bar)), 0);
  }
}

TEST_F(Find, ABlackSkyIsNoBar) {
  // A lamp stands in the sky, over a straight horizon.
  const Frame wall = stage_with({});
  const Frame source = wall.blank().paint([&](int c, int x, int y) {
    return y >= 60 ? wall.code(c, x, y) : std::hypot(x - 100, y - 25) < 3 ? 255 : 0;
  });
  EXPECT_GT(blur(source, "r=12:find=person").code(0, 108, 25), 40);
}

TEST_F(Find, BarsHoldWhileThePictureDarkensBesideThem) {
  Blurrer blurrer;
  const Frame picture = stage_with({});
  for (int frame = 0; frame <= 40; ++frame) {
    // The top and bottom of the picture dim, until only one lamp is left by the top bar.
    const Frame dimmed = picture.blank().paint([&](int c, int x, int y) {
      if (std::hypot(x - 100, y - 4) < 3) return 255.0;
      return picture.code(c, x, y) * (std::abs(y - 90) > 80 ? 1 - frame / 40.0 : 1);
    });
    const Frame source = in_bars(dimmed, 0, 24);
    EXPECT_EQ(
        largest_difference(blurrer(source, "r=12:find=person"), source, inside({0, 0, 320, 24})), 0)
        << frame;
  }
}

}  // namespace
}  // namespace bokeh::test
