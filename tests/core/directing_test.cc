// The options track, empty and merge, found maps together with given ones, and the presets.
#include <gmock/gmock.h>

#include <cmath>

#include "support/blurrer.h"
#include "support/fake_models.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

using testing::HasSubstr;

class Directing : public testing::Test {
  FakeModels models_;
};

Box person_at(int left) { return {left, 30, left + 50, 180}; }

Frame matte_of(Box box, int inside = 255, int outside = 0) {
  return Frame("gray", 320, 180).paint([=](int /*colour*/, int x, int y) {
    return box.holds(x, y) ? inside : outside;
  });
}

double change_in(const Frame& result, const Frame& source, Box box) {
  return largest_difference(result, source, [=](int x, int y) { return box.holds(x, y); });
}

TEST_F(Directing, OnlyThePickedPersonIsTheSubjectWhereverTheyGo) {
  Blurrer blurrer;
  for (int left = 20; left < 150; left += 4) {
    const Frame matte = blurrer(scene_with({person_at(left), person_at(250)}),
                                "find=person:show=matte:track=1:focus_x=40:focus_y=100");
    ASSERT_GT(white_in(matte, person_at(left).grown(-5)), 0.98) << left;
    ASSERT_EQ(white_in(matte, person_at(250)), 0) << left;
  }
}

TEST_F(Directing, ANewPointRacksToTheOtherPersonOverEaseSeconds) {
  const Frame frame = scene_with({person_at(40), person_at(220)});
  const std::string options = "find=person:show=matte:track=1:ease=0.5:focus_y=100:focus_x=";
  Blurrer blurrer;
  blurrer(frame, options + "60");
  for (int n = 1; n <= 16; ++n) {
    const Frame matte = blurrer(frame, options + "240");
    const double share = std::min(n / 15.0, 1.0);
    EXPECT_NEAR(white_in(matte, person_at(220).grown(-8)), share, 0.08) << n;
    EXPECT_NEAR(white_in(matte, person_at(40).grown(-8)), 1 - share, 0.08) << n;
  }
}

// A frame whose blue channel, which the fake depth model reads, is 40 but for these boxes.
Frame with_depths(const Frame& scene, const std::vector<std::pair<Box, int>>& depths) {
  return scene.blank().paint([&](int colour, int x, int y) -> double {
    if (colour != 2) return scene.code(colour, x, y);
    for (const auto& [box, depth] : depths) {
      if (box.holds(x, y)) return depth;
    }
    return 40;
  });
}

TEST_F(Directing, AfterARackOnAStillFrameAllIsAsIfThatPersonHadBeenPickedFirst) {
  const Frame frame = with_depths(scene_with({person_at(40), person_at(220)}),
                                  {{person_at(40), 220}, {person_at(220), 110}});
  for (const char* ease : {"0", "0.3"}) {
    const std::string options =
        text("r=8:find=portrait:track=1:ease=", ease, ":focus_y=100:focus_x=");
    Blurrer blurrer;
    blurrer(frame, options + "60");
    for (int n = 0; n < 90; ++n) blurrer(frame, options + "240");
    EXPECT_GT(psnr(blurrer(frame, options + "240"), blur(frame, options + "240")), 45) << ease;
  }
}

TEST_F(Directing, ARackBetweenPeopleAtOneDepthBlursNeitherOnTheWay) {
  const Frame frame = with_depths(scene_with({person_at(40), person_at(220)}),
                                  {{person_at(40), 220}, {person_at(220), 220}});
  const std::string options = "r=16:find=portrait:track=1:focus_y=100:focus_x=";
  Blurrer blurrer;
  blurrer(frame, options + "60");
  for (int n = 0; n < 20; ++n) {
    const Frame result = blurrer(frame, options + "240");
    for (const int left : {40, 220})
      EXPECT_LE(change_in(result, frame, person_at(left).grown(-12)), 4) << n << " " << left;
  }
}

TEST_F(Directing, HalfWayThroughARackAPersonLooksHalfSharpAndHalfBlurred) {
  const Frame frame = scene_with({person_at(40), person_at(220)});
  for (const char* find : {"person", "portrait:depth_model=ground"}) {
    const std::string options = text("r=12:find=", find, ":track=1:ease=0.2:focus_y=100:focus_x=");
    Blurrer blurrer;
    blurrer(frame, options + "60");
    std::vector<Frame> results(8, frame);
    for (Frame& result : results) result = blurrer(frame, options + "240");
    // Green, just inside the outline, where the bright wall must not make a band.
    for (int x = 43; x < 52; ++x) {
      const double between = (frame.code(1, x, 100) + results.back().code(1, x, 100)) / 2;
      EXPECT_NEAR(results[2].code(1, x, 100), between, 25) << find << " " << x;
    }
  }
}

TEST_F(Directing, TheFocusWaitsASecondForAHiddenPersonAndThenSaysThatTheyAreGone) {
  const Options options = "find=person:show=matte:track=1:focus_x=60:focus_y=100";
  const Box picked = {50, 90, 75, 180};
  const Box other = person_at(250);
  for (const int hidden_frames : {20, 50}) {
    Blurrer blurrer;
    blurrer(scene_with({picked, other}), options);
    for (int n = 0; n < hidden_frames; ++n) blurrer(scene_with({other}), options);
    const Frame matte = blurrer(scene_with({picked, other}), options);
    const bool is_gone = hidden_frames > 30;
    EXPECT_NEAR(white_in(matte, other.grown(-8)), is_gone ? 1 : 0, 0.01);
    if (!is_gone) {
      EXPECT_GT(white_in(matte, picked.grown(-5)), 0.95);
    }
    const auto says_gone = [](const std::string& note) {
      return note.find("is gone") != std::string::npos;
    };
    EXPECT_EQ(std::ranges::count_if(blurrer.notes(), says_gone), is_gone ? 1 : 0);
  }
}

TEST_F(Directing, AThingIsFollowedByItsDepthMapAlsoBehindAPost) {
  const Box post = {130, 0, 170, 180};
  Blurrer blurrer;
  for (int left = 30; left < 240; left += 4) {
    const Box thing = {left, 70, left + 40, 110};
    const Frame depth = Frame("gray", 320, 180).paint([&](int /*colour*/, int x, int y) {
      return post.holds(x, y) ? 250 : thing.holds(x, y) ? 150 : 20;
    });
    const Frame scene = scene_with({thing});
    const Frame frame = scene.blank().paint([&](int colour, int x, int y) {
      return post.holds(x, y) ? 20.0 + y % 16 * 4 : scene.code(colour, x, y);
    });
    const Frame result = blurrer(frame, "r=8:map=depth:track=1:focus_x=50:focus_y=90", &depth);
    // Away from the post, whose blur spills over it.
    if (thing.right < 122 || thing.left > 178) {
      ASSERT_LE(change_in(result, frame, thing.grown(-4)), 1) << left;
    }
  }
}

// The largest change of any pixel of the wall from one result to the next.
double largest_step(const std::vector<Frame>& results) {
  double most = 0;
  for (size_t n = 1; n < results.size(); ++n)
    most = std::max(most, change_in(results[n], results[n - 1], {220, 20, 300, 160}));
  return most;
}

TEST_F(Directing, WithOnlyDepthTheFocusRacksToTheFirstPointAndBackOnceTheThingIsGone) {
  const Box thing = {60, 70, 100, 110};
  for (const char* kind : {"map=depth:focus=0.2", "map=distance:unit=0.01:distance=2"}) {
    const bool is_depth = std::string_view(kind).starts_with("map=depth");
    const int wall = is_depth ? 51 : 200;
    const Frame with_thing = matte_of(thing, is_depth ? 200 : 110, wall);
    const Frame without = matte_of({}, 0, wall);
    const std::string options = text("r=16:track=1:ease=0.5:", kind);
    const std::string tapped = options + ":focus_x=80:focus_y=90";
    Blurrer blurrer;
    std::vector<Frame> results = {blurrer(scene_with({thing}), options, &with_thing)};
    for (int n = 0; n < 60; ++n)
      results.push_back(blurrer(scene_with({thing}), tapped, &with_thing));
    const double whole_rack = largest_step({results.front(), results.back()});
    for (int n = 0; n < 150; ++n) results.push_back(blurrer(scene_with({}), tapped, &without));
    EXPECT_GT(whole_rack, 15) << kind;
    EXPECT_LT(largest_step(results), whole_rack / 2) << kind;
    EXPECT_LE(largest_step({results.front(), results.back()}), 1) << kind;
  }
}

TEST_F(Directing, WithoutAPointTrackLeavesAnAnimatedFocusAsItIs) {
  const Frame frame = scene_with({});
  const Frame depth = matte_of({60, 70, 100, 110}, 200, 50);
  Blurrer blurrer;
  for (const double focus : {0.9, 0.6, 0.1}) {
    const std::string options = text("r=6:map=depth:focus=", focus);
    EXPECT_TRUE(blurrer(frame, options + ":track=1", &depth).raw() ==
                blur(frame, options, &depth).raw());
  }
}

// The same people in front of a quite different wall, which makes a cut.
Frame another_shot(const Frame& frame) {
  return frame.blank().paint([&](int colour, int x, int y) {
    const bool is_person = frame.code(0, x, y) - frame.code(1, x, y) > 60;
    return is_person ? frame.code(colour, x, y) : 30 + (x / 40 + y / 30) % 2 * 50 + x % 5 * 4;
  });
}

TEST_F(Directing, ACutPicksAgain) {
  const Options options = "find=person:show=matte:track=1:focus_x=60:focus_y=100";
  Blurrer blurrer;
  for (int left = 40; left < 130; left += 5) blurrer(scene_with({person_at(left)}), options);
  const Frame matte = blurrer(another_shot(scene_with({person_at(30), person_at(125)})), options);
  EXPECT_GT(white_in(matte, person_at(30).grown(-5)), 0.98);
  EXPECT_EQ(white_in(matte, person_at(125)), 0);
}

TEST_F(Directing, EmptyKeepChangesAtOnceAtACut) {
  const Options options = "r=8:find=person:empty=keep";
  const Frame occupied = scene_with({person_at(140)});
  const Frame title = another_shot(scene_with({}));
  Blurrer blurrer;
  blurrer(occupied, options);
  EXPECT_TRUE(blurrer(title, options).raw() == title.raw());
  EXPECT_TRUE(blurrer(occupied, options).raw() == blur(occupied, options).raw());
}

TEST_F(Directing, EmptyKeepFadesOutInHalfASecond) {
  const Frame empty = scene_with({});
  const Frame occupied = scene_with({{140, 120, 170, 180}});
  const Frame black = matte_of({});
  const Frame matte = matte_of({140, 120, 170, 180});
  for (const bool is_given : {false, true}) {
    const Options options = is_given ? "r=8:map=matte:empty=keep" : "r=8:find=person:empty=keep";
    EXPECT_TRUE(blur(empty, options, &black).raw() == empty.raw());
    Blurrer blurrer;
    EXPECT_GT(change_in(blurrer(occupied, options, &matte), occupied, {0, 0, 100, 100}), 20);
    int frames = 1;
    while (frames < 30 && blurrer(empty, options, &black).raw() != empty.raw()) ++frames;
    EXPECT_NEAR(frames, 15, 1);
  }
}

TEST_F(Directing, AGivenMatteAddsAThingOrLimitsThePeople) {
  const Frame frame = scene_with({person_at(40), person_at(220)});
  const Box card = {130, 40, 180, 80};
  const Frame thing = matte_of(card);
  const Frame added = blur(frame, "find=person:map=matte:show=matte", &thing);
  EXPECT_EQ(white_in(added, card), 1);
  EXPECT_EQ(white_in(added, person_at(40).grown(-4)), 1);
  EXPECT_EQ(white_in(added, {110, 100, 200, 180}), 0);

  const Frame tight = matte_of(person_at(40).grown(-3));
  const Frame limited = blur(frame, "find=person:map=matte:merge=limit:show=matte", &tight);
  EXPECT_GT(white_in(limited, {41, 40, 43, 170}), 0.8);  // beyond the given outline
  EXPECT_EQ(white_in(limited, person_at(220)), 0);
  EXPECT_EQ(white_in(limited, {96, 0, 200, 180}), 0);
}

TEST_F(Directing, ALargeAddedMatteDoesNotTakeTheFocusFromThePeople) {
  const Frame frame = with_depths(scene_with({person_at(20)}), {{person_at(20), 220}});
  const Frame caption = matte_of({100, 100, 320, 180});
  const Frame depth = matte_of(person_at(20), 220, 40);
  const Region wall = [](int x, int y) { return x > 120 && y < 60; };
  EXPECT_LE(largest_difference(blur(frame, "r=8:find=portrait:map=matte", &caption),
                               blur(frame, "r=8:find=portrait"), wall),
            2);
  EXPECT_LE(largest_difference(blur(frame, "r=8:find=person:map=portrait", &caption, &depth),
                               blur(frame, "r=8:find=person:map=depth", &depth), wall),
            2);
}

TEST_F(Directing, ASavedMatteOrDepthGivesThePortraitOfTheRunThatMadeIt) {
  const Frame frame = scene_with({{140, 20, 180, 150}});
  for (const std::string model : {"ground", "depth-anything"}) {
    const std::string options = "r=6:depth_model=" + model;
    const Frame matte = blur(frame, options + ":find=portrait:show=matte");
    EXPECT_GT(psnr(blur(frame, options + ":find=depth:map=matte", &matte),
                   blur(frame, options + ":find=portrait")),
              45)
        << model;
  }
  const Frame matte = blur(frame, "find=person:show=matte");
  const Frame depth = matte_of({140, 20, 180, 150}, 200, 30);
  EXPECT_GT(psnr(blur(frame, "r=6:find=person:map=depth", &depth),
                 blur(frame, "r=6:map=portrait", &matte, &depth)),
            45);
}

TEST_F(Directing, TheMapOptionsDescribeAMatteThatIsTheOnlyGivenMap) {
  const Box card = {130, 40, 180, 80};
  const Frame frame = scene_with({person_at(40)});
  const Frame plain = matte_of(card);
  const Frame negative = matte_of(card, 0, 255);
  const Frame faint = matte_of(card, 1, 0);
  for (const std::string options : {"r=6:map=matte:find=depth", "r=6:map=matte:find=portrait"}) {
    const Frame expected = blur(frame, options, &plain);
    EXPECT_LE(largest_difference(blur(frame, options + ":invert=1", &negative), expected), 1);
    EXPECT_LE(largest_difference(blur(frame, options + ":map_white=0.003", &faint), expected), 1);
  }
}

TEST_F(Directing, AGivenMatteStaysInPlaceInsideBlackBars) {
  const Frame scene = scene_with({person_at(40)});
  const Frame frame = scene.blank().paint(
      [&](int colour, int x, int y) { return y < 24 || y >= 156 ? 0 : scene.code(colour, x, y); });
  const Box card = {200, 40, 260, 80};
  const Frame thing = matte_of(card);
  const Frame matte = blur(frame, "find=person:map=matte:show=matte", &thing);
  EXPECT_EQ(white_in(matte, card), 1);
  EXPECT_EQ(white_in(matte, {200, 80, 260, 180}), 0);
}

TEST_F(Directing, ACombinationThatMakesNoSenseIsRefusedWithItsRemedy) {
  for (const auto& [options, remedy] : {std::pair("find=depth:map=depth", "use find=person"),
                                        {"find=portrait:map=portrait", "use find=person"},
                                        {"find=person:map=distance", "use map=depth"},
                                        {"find=person:merge=limit", "find=person:map=matte"},
                                        {"map=matte:track=1", "find=portrait or map=depth"},
                                        {"find=depth:empty=keep", "find=portrait or map=matte"}}) {
    bokeh_error error;
    const Options parsed(options);
    ASSERT_EQ(bokeh_params_check(&parsed.params, &error), BOKEH_ERROR_INVALID) << options;
    EXPECT_THAT(error.message, HasSubstr(remedy));
  }
}

TEST(Presets, AreValidWithEveryMapThatTheyTakeAndScaleWithTheShorterSide) {
  for (int map = BOKEH_MAP_NONE; map <= BOKEH_MAP_PORTRAIT; ++map) {
    for (const int preset : {BOKEH_PRESET_PORTRAIT, BOKEH_PRESET_CALL, BOKEH_PRESET_DEFOCUS}) {
      bokeh_params params = Options("").params;
      params.map = map;
      ASSERT_EQ(bokeh_params_preset(&params, preset, 1080, 1920, nullptr), BOKEH_OK);
      EXPECT_EQ(params.radius, preset == BOKEH_PRESET_CALL ? 45 : 24);
      const bool is_refused = preset == BOKEH_PRESET_CALL && map == BOKEH_MAP_DISTANCE;
      EXPECT_EQ(bokeh_params_check(&params, nullptr), is_refused ? BOKEH_ERROR_INVALID : BOKEH_OK);
    }
  }
  bokeh_params params = Options("").params;
  EXPECT_EQ(bokeh_params_preset(&params, 9, 16, 16, nullptr), BOKEH_ERROR_INVALID);
  EXPECT_EQ(bokeh_params_preset(nullptr, BOKEH_PRESET_CALL, 16, 16, nullptr), BOKEH_ERROR_INVALID);
}

}  // namespace
}  // namespace bokeh::test
