// When `find` runs its models, on how much of the picture, and what it does between those frames.
#include <gmock/gmock.h>

#include <cmath>

#include "support/blurrer.h"
#include "support/fake_models.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

class KeyFrames : public testing::Test {
 protected:
  KeyFrames() { models_.install("rvm", {redness, 0.05F}, "size 320\nsoftness 1\n"); }
  FakeModels& models() { return models_; }

  static float redness(const ModelPixel& pixel) {
    return std::clamp(4 * (pixel.red - pixel.green) - 0.5F, 0.0F, 1.0F);
  }

 private:
  FakeModels models_;
};

Box walker_at(int left) { return {left, 30, left + 70, 180}; }

TEST_F(KeyFrames, NormalAndDraftFollowExactWithAFractionOfItsWork) {
  const auto film = [&](const std::string& quality, int64_t& pixels) {
    Blurrer blurrer;
    std::vector<Frame> mattes;
    for (int n = 0; n < 25; ++n) {
      if (n == 1) pixels = -models().counts().pixels;
      mattes.push_back(
          blurrer(scene_with({walker_at(100 + n)}), "find=person:show=matte:quality=" + quality));
    }
    pixels += models().counts().pixels;
    return mattes;
  };
  int64_t of_exact = 0;
  const std::vector<Frame> exact = film("exact", of_exact);
  EXPECT_EQ(of_exact, 24 * 320 * 180);
  for (const auto& [quality, limit] : {std::pair("normal", 0.03), {"draft", 0.08}}) {
    int64_t pixels = 0;
    const std::vector<Frame> mattes = film(quality, pixels);
    EXPECT_LT(pixels, of_exact / 4) << quality;
    for (size_t n = 0; n < mattes.size(); ++n) {
      double error = 0;
      for (int y = 0; y < 180; ++y) {
        for (int x = 0; x < 320; ++x)
          error += std::abs(mattes[n].code(0, x, y) - exact[n].code(0, x, y)) / 255;
      }
      EXPECT_LT(error / (70 * 150), limit) << quality << " " << n;
    }
  }
}

TEST_F(KeyFrames, ARepeatedFrameRunsNoModel) {
  Blurrer blurrer;
  const Frame frame = scene_with({walker_at(100)});
  blurrer(frame, "find=portrait");
  const int runs = models().counts().runs;
  for (int n = 0; n < 40; ++n) blurrer(frame, "find=portrait");
  EXPECT_EQ(models().counts().runs, runs);
}

TEST_F(KeyFrames, SomeoneWhoEntersFarFromTheSubjectIsFoundAtOnce) {
  for (const char* quality : {"normal", "draft"}) {
    const Options options(text("find=person:show=matte:quality=", quality));
    Blurrer blurrer;
    for (int n = 0; n < 4; ++n) blurrer(scene_with({walker_at(20 + n)}), options);
    const Box newcomer = {304, 30, 320, 180};
    EXPECT_GT(white_in(blurrer(scene_with({walker_at(24), newcomer}), options), newcomer.grown(-4)),
              0.9);
  }
}

TEST_F(KeyFrames, AHandThatShootsOutDoesNotLag) {
  Blurrer blurrer;
  for (int n = 0; n < 3; ++n) blurrer(scene_with({walker_at(100 + n)}), "find=person:show=matte");
  const Box hand = {170, 60, 200, 76};
  EXPECT_GT(white_in(blurrer(scene_with({walker_at(103), hand}), "find=person:show=matte"),
                     hand.grown(-3)),
            0.9);
}

// Most of the wall that the arm uncovers lies deep inside the matte of the frame before.
TEST_F(KeyFrames, AnArmThatSwingsAwayLeavesNoSharpWall) {
  const Box body = {100, 10, 200, 180};
  const Box arm = {74, 150, 100, 180};
  Blurrer blurrer;
  for (int n = 0; n < 3; ++n) blurrer(scene_with({body, arm}), "find=person:show=matte");
  EXPECT_LT(white_in(blurrer(scene_with({body}), "find=person:show=matte"), arm.grown(-4)), 0.1);
}

TEST_F(KeyFrames, DraftShrinksThePictureMoreForLargerPeople) {
  // How many of the model's pixels a key frame takes for each pixel of the person.
  const auto cost_of = [&](int width) {
    Blurrer blurrer;
    int64_t pixels = 0;
    for (int n = 0; n < 26; ++n) {
      if (n == 13) pixels = -models().counts().pixels;
      blurrer(scene_with({{60 + n % 2, 0, 60 + n % 2 + width, 180}}),
              "find=person:show=matte:quality=draft");
    }
    return static_cast<double>(pixels + models().counts().pixels) / (width * 180);
  };
  EXPECT_GT(cost_of(24), 1);
  // At two thirds of the usual size, even a crop with no margin would take 4/9.
  EXPECT_LT(cost_of(200), 4.0 / 9);
}

TEST_F(KeyFrames, AModelThatTakesOnlyItsUsualSizeStillWorks) {
  models().install("rvm", {redness, 0, 320}, "size 320\n");
  Blurrer blurrer;
  for (int n = 0; n < 15; ++n) {
    const Box figure = walker_at(100 + 2 * n);
    EXPECT_GT(white_in(blurrer(scene_with({figure}), "find=person:show=matte:quality=draft"),
                       figure.grown(-5)),
              0.95);
  }
}

TEST_F(KeyFrames, TheQualityMayChangeWithinAShot) {
  Blurrer blurrer;
  int left = 60;
  for (const char* quality : {"exact", "draft", "normal", "exact", "normal", "draft"}) {
    for (int n = 0; n < 13; ++n, ++left) {
      const Box figure = {left, 30, left + 130, 180};
      const Frame matte =
          blurrer(scene_with({figure}), text("find=person:show=matte:quality=", quality));
      EXPECT_GT(white_in(matte, figure.grown(-4)), 0.98);
    }
  }
}

TEST_F(KeyFrames, AutoTakesRvmAtDraftToo) {
  models().install("selfie", {[](const ModelPixel&) { return 0.0F; }});
  EXPECT_EQ(
      blur(scene_with({walker_at(100)}), "find=person:show=matte:quality=draft").code(0, 135, 100),
      255);
}

TEST_F(KeyFrames, HeldDepthMovesWithAPan) {
  models().install("depth-anything", {[](const ModelPixel& pixel) { return pixel.blue; }},
                   "size 160\nevery 30\n");
  Blurrer blurrer;
  const Frame first = blurrer(scene_with({}), "find=portrait:show=depth:refine=0");
  Frame last = first;
  for (int n = 1; n <= 15; ++n)
    last = blurrer(scene_with({}, 3 * n), "find=portrait:show=depth:refine=0");
  for (int x = 0; x < 260; ++x)
    ASSERT_NEAR(last.code(0, x, 90), first.code(0, x + 45, 90), 12) << x;
}

TEST_F(KeyFrames, APasserByStaysOutOfTheMatteBehindTheSubject) {
  const Box sitter = {150, 20, 230, 180};
  Blurrer blurrer;
  for (int left = 90; left < 260; left += 3) {
    const Box passer = {left, 40, left + 26, 110};
    const Frame matte = blurrer(scene_with({sitter, passer}), "find=person:show=matte");
    EXPECT_LT(white_in(matte, {80, 40, 146, 110}) + white_in(matte, {234, 40, 290, 110}), 0.02)
        << left;
    EXPECT_GT(white_in(matte, sitter.grown(-3)), 0.99) << left;
  }
}

// The light's peak crosses the level at which it counts as a spot in every other frame.
TEST_F(KeyFrames, ALightNearTheThresholdDoesNotBlink) {
  const auto largest_jump = [](const Options& options) {
    Blurrer blurrer;
    double before = 0;
    double jump = 0;
    for (int n = 0; n < 12; ++n) {
      const Frame frame = Frame("rgb24", 640, 360).paint([&](int /*colour*/, int x, int y) {
        return Box{316, 176, 324, 184}.holds(x, y) ? 230.0 + 3 * (n % 2) : 150.0;
      });
      const double disc = blurrer(frame, options).code(0, 326, 180);
      if (n > 2) jump = std::max(jump, std::abs(disc - before));
      before = disc;
    }
    return jump;
  };
  const double unsteadied = largest_jump("r=12:boost=spots");
  EXPECT_GT(unsteadied, 6);
  EXPECT_LT(largest_jump("r=12:find=person"), unsteadied / 2);
}

// The stripes are two pixels wide, and so vanish from a copy of a quarter of the frame's size.
TEST_F(KeyFrames, ALargeSizeInADescriptionGivesTheModelRealDetail) {
  const Frame stripes = Frame("rgb24", 1600, 400).paint([](int /*colour*/, int x, int /*y*/) {
    return x % 4 < 2 ? 40.0 : 240.0;
  });
  for (const char* description : {"size 1600\n", "size 400\nexact 534\n"}) {
    float darkest = 1;
    models().install("depth-anything", {[&](const ModelPixel& pixel) {
                       darkest = std::min(darkest, pixel.x > 0.1 && pixel.x < 0.9 ? pixel.red : 1);
                       return pixel.blue;
                     }},
                     description);
    blur(stripes, "find=depth:show=depth:quality=exact");
    EXPECT_LT(darkest, 0.3) << description;
  }
}

}  // namespace
}  // namespace bokeh::test
