// What `find` remembers from frame to frame, and when it forgets.
#include <gmock/gmock.h>

#include <cmath>

#include "support/blurrer.h"
#include "support/fake_models.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

class FindHistory : public testing::Test {
 protected:
  FakeModels& models() { return models_; }

 private:
  FakeModels models_;
};

Frame mixed(const Frame& from, const Frame& to, double share) {
  return from.blank().paint([&](int c, int x, int y) {
    return std::lerp(from.code(c, x, y), to.code(c, x, y), std::clamp(share, 0.0, 1.0));
  });
}

// The last result of a stream of so many frames.
Frame last_of(int count, const Options& options, const std::function<Frame(int)>& frame_at) {
  Blurrer blurrer;
  for (int i = 0; i < count - 1; ++i) blurrer(frame_at(i), options);
  return blurrer(frame_at(count - 1), options);
}

TEST_F(FindHistory, SwitchingFindOffAndOnAcrossANewSizeStartsAfresh) {
  const Frame small = stage_with({{30, 10, 60, 80}}, 1, 160, 90);
  const Frame large = stage_with({{130, 20, 190, 150}});
  for (const char* between : {"r=4:ease=1", "r=4"}) {
    Blurrer blurrer;
    blurrer(small, "find=portrait");
    blurrer(large, between);
    EXPECT_TRUE(blurrer(large, "find=portrait").raw() == blur(large, "find=portrait").raw());
  }
}

TEST_F(FindHistory, RepeatedTimesCountAsMissingOnes) {
  const auto with_time = [](double time) {
    return last_of(20, "find=person:show=matte", [=](int n) {
      std::vector<Box> figures = {{40, 20, 110, 180}};
      if (n > 1) figures.push_back({200, 100, 230, 180});
      Frame frame = stage_with(figures);
      frame.tags().time = time;
      return frame;
    });
  };
  EXPECT_EQ(with_time(3).code(0, 215, 140), 255);
  EXPECT_TRUE(with_time(3).raw() == with_time(std::nan("")).raw());
}

TEST_F(FindHistory, NothingOfTheLastShotLingersAfterADissolve) {
  models().install(
      "rvm",
      {[](const ModelPixel& pixel) { return pixel.red - pixel.green > 0.3F ? 1.0F : 0.0F; }, 0.95F},
      "size 160");
  models().remove("depth-anything");
  const Frame standing = stage_with({{40, 20, 100, 150}});
  // Another room, and the same room.
  for (const unsigned room : {2, 1}) {
    const Frame sitting = stage_with({{200, 40, 280, 180}}, room);
    for (const int length : {10, 30, 75}) {
      const char* options = "find=portrait:show=depth";
      const Frame result = last_of(5 + length + 6, options, [&](int n) {
        return mixed(standing, sitting, (n - 5.0) / length);
      });
      EXPECT_LE(largest_difference(result, blur(sitting, options)), 1) << room << " " << length;
    }
  }
}

// A recurrent model runs several times at the start of a shot, which shows where the starts are.
TEST_F(FindHistory, AFadingScreenAPanAWalkAndADriftingExposureAreNoDissolve) {
  const auto soft_scene = [](double shift, double gain) {
    return Frame("rgb24", 160, 90).paint([=](int, int x, int y) {
      return gain * (130 + 50 * std::sin((x + shift) / 17) * std::cos(y / 13.0) +
                     30 * std::sin((x + shift + y) / 29));
    });
  };
  const auto with_screen = [&](int n) {
    const Frame room = soft_scene(0, 1);
    return room.blank().paint([&](int c, int x, int y) {
      return x < 30 && y < 30 ? 250.0 - 12 * std::min(n, 12) : room.code(c, x, y);
    });
  };
  const std::array<std::function<Frame(int)>, 5> streams = {
      with_screen, [&](int n) { return soft_scene(std::min(n, 40) * 0.5, 1); },
      [&](int n) { return soft_scene(std::min(n, 40) * 3, 1); },
      [&](int n) { return soft_scene(0, 0.9 + std::min(n, 30) * 0.008); },
      [](int n) {
        return stage_with({{std::min(n, 40), 10, 40 + std::min(n, 40), 90}}, 1, 160, 90);
      }};
  for (size_t i = 0; i < streams.size(); ++i) {
    Blurrer blurrer;
    blurrer(streams[i](0), "r=2:find=person");
    for (int n = 1; n < 60; ++n) {
      const int before = models().counts().runs;
      blurrer(streams[i](n), "r=2:find=person");
      ASSERT_LE(models().counts().runs - before, 1) << "stream " << i << ", frame " << n;
    }
  }
}

// Stripes whose blue, which is the fake model's depth, rises down the frame.
Frame striped_slope(double contrast, double gain) {
  return Frame("rgb24", 160, 90).paint([=](int c, int x, int y) {
    const double stripe = contrast * (x / 3 % 2 == 0 ? 1 : -1);
    return gain * (c == 2 ? 60 + y + 3 * stripe : 150 + stripe);
  });
}

TEST_F(FindHistory, DepthFindsItsRangeAfterAFadeOrASoftStart) {
  const char* options = "find=depth:show=depth";
  const Frame fresh = blur(striped_slope(15, 1), options);
  const auto risen = [](int n) { return std::min(n / 30.0, 1.0); };
  EXPECT_GT(psnr(last_of(120, options, [&](int n) { return striped_slope(15, risen(n)); }), fresh),
            38);
  EXPECT_GT(
      psnr(last_of(120, options, [&](int n) { return striped_slope(15 * risen(n), 1); }), fresh),
      38);
}

TEST_F(FindHistory, DepthFindsItsRangeAfterADissolveBetweenPans) {
  // The first shot's depth spans a third of the second's, and their textures are unrelated.
  const auto shot = [](bool is_second, int pan) {
    return Frame("rgb24", 160, 90).paint([=](int c, int x, int y) {
      if (c == 2) return is_second ? 240.0 - 2.4 * y : 100 + 0.8 * y;
      const double along = x + pan;
      return is_second ? 170 + 60 * std::sin(along / 4) * std::cos(y / 5.0)
                       : 90 + 60 * std::sin(along / 3 + y / 7.0) * std::sin(y / 3.0);
    });
  };
  const char* options = "find=depth:show=depth:refine=0";
  const auto frame_at = [&](int n) {
    return mixed(shot(false, 2 * n), shot(true, -n), (n - 10) / 24.0);
  };
  EXPECT_GT(psnr(last_of(120, options, frame_at), blur(frame_at(119), options)), 35);
}

TEST_F(FindHistory, DepthKeepsItsRangeWhenSomethingNearerComesInAndStays) {
  const Frame slope = striped_slope(3, 1);
  const auto with_post = [&](int n) {
    return slope.blank().paint([&](int c, int x, int y) {
      return c == 2 && x >= 160 - 2 * std::min(n, 15) ? 255 : slope.code(c, x, y);
    });
  };
  const char* options = "find=depth:show=depth:refine=0";
  const Region wall = [](int x, int) { return x < 100; };
  const Frame at_first = blur(slope, options);
  EXPECT_LT(largest_difference(last_of(60, options, with_post), at_first, wall), 8);
  EXPECT_GT(largest_difference(blur(with_post(60), options), at_first, wall), 80);
}

TEST_F(FindHistory, AFailedFrameStartsAShot) {
  const Frame first = stage_with({{130, 20, 190, 150}});
  const Frame second = stage_with({{134, 20, 194, 146}});
  Blurrer blurrer;
  blurrer(first, "find=portrait");
  EXPECT_THROW(blurrer(first, "find=portrait:r=-1"), std::runtime_error);
  EXPECT_TRUE(blurrer(second, "find=portrait").raw() == blur(second, "find=portrait").raw());
}

}  // namespace
}  // namespace bokeh::test
