// The second input, and which of its frames goes with which of the video's.
#include <gmock/gmock.h>

#include "filter/graph.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

using testing::ElementsAre;

constexpr int kUnblurred = -1;

// Matte i keeps the first 8 (i + 1) columns sharp.
Frame matte(int index) {
  return Frame("gray", 96, 16).paint([&](int, int x, int) {
    return x < 8 * (index + 1) ? 255 : 0;
  });
}

// For each frame that comes out, the index of the matte that it was blurred with.
std::vector<int> pairing(const std::vector<int>& video_times, const std::vector<int>& map_times,
                         const std::string& options = "") {
  const Frame source = noise("rgb24", 96, 16);
  Graph graph("bokeh=4:map=matte" + options, {to_av(source).get(), to_av(matte(0)).get()});
  for (const int time : video_times) graph.push(to_av(source, time));
  for (int i = 0; i < std::ssize(map_times); ++i) graph.push(to_av(matte(i), map_times[i]), 1);
  graph.push(nullptr);
  graph.push(nullptr, 1);

  std::vector<int> indices;
  while (const AvFrame out = graph.pull()) {
    EXPECT_EQ(out->pts, video_times.at(indices.size()));
    const Frame result = from_av(*out);
    int index = kUnblurred;
    for (Frame expected = source; expected.raw() != result.raw() && index < 12;) {
      const Frame map = matte(++index);
      expected = blur(source, "r=4:map=matte", &map);
    }
    indices.push_back(index);
  }
  return indices;
}

TEST(MapInput, AMovingMatteNeverLags) {
  EXPECT_THAT(pairing({0, 40, 80, 120}, {0, 40, 80, 120}), ElementsAre(0, 1, 2, 3));
}

TEST(MapInput, NorWhenAContainerHasRoundedItsTimes) {
  EXPECT_THAT(pairing({0, 33, 66, 100}, {0, 33, 67, 100}), ElementsAre(0, 1, 2, 3));
}

TEST(MapInput, AFrameComesOutAsSoonAsItsMapHasCome) {
  const Frame source = noise("rgb24", 96, 16);
  Graph graph("bokeh=4:map=matte", {to_av(source).get(), to_av(matte(0)).get()});
  for (int i = 0; i < 4; ++i) {
    graph.push(to_av(source, int64_t{40} * i));
    EXPECT_FALSE(graph.pull());
    graph.push(to_av(matte(i), int64_t{40} * i), 1);
    const AvFrame out = graph.pull();
    const Frame map = matte(i);
    ASSERT_TRUE(out);
    EXPECT_EQ(largest_difference(from_av(*out), blur(source, "r=4:map=matte", &map)), 0);
  }
}

TEST(MapInput, NoCommandEndsTheStream) {
  const Frame source = noise("rgb24", 96, 16);
  Graph graph("bokeh=4:map=depth", {to_av(source).get(), to_av(matte(3)).get()});
  graph.push(to_av(matte(3)), 1);
  graph.push(nullptr, 1);
  const std::string first = from_av(*graph.run(to_av(source))).raw();
  const Log log;
  for (const char* channel : {"alpha", "colours"}) {
    EXPECT_LT(graph.command("map_channel", channel), 0);
    EXPECT_TRUE(from_av(*graph.run(to_av(source, 40))).raw() == first);
  }
  EXPECT_EQ(log.count("nothing has changed"), 2);
}

TEST(MapInput, APortraitPairsEachOfItsMapsByItself) {
  const Frame source = noise("rgb24", 96, 16);
  const auto depth = [](int index) {
    return levels(20, 10, [&](int x, int) { return (x + 3 * index) / 30.0; });
  };
  Graph graph("bokeh=8:map=portrait",
              {to_av(source).get(), to_av(matte(0)).get(), to_av(depth(0)).get()});
  for (int i = 0; i < 4; ++i) graph.push(to_av(matte(i), int64_t{40} * i), 1);
  for (int i = 0; i < 2; ++i) graph.push(to_av(depth(i), int64_t{80} * i), 2);
  graph.push(nullptr, 2);
  for (int i = 0; i < 4; ++i) {
    const Frame first = matte(i);
    const Frame second = depth(i / 2);
    EXPECT_EQ(largest_difference(from_av(*graph.run(to_av(source, int64_t{40} * i))),
                                 blur(source, "r=8:map=portrait", &first, &second)),
              0)
        << i;
  }
}

TEST(Pads, TheFirstIsStaticSoThatPlayersFindIt) {
  EXPECT_EQ(avfilter_filter_pad_count(avfilter_get_by_name("bokeh"), 0), 1);
}

TEST(MapInput, AStillOneHolds) { EXPECT_THAT(pairing({0, 40, 80}, {0}), ElementsAre(0, 0, 0)); }

TEST(MapInput, TheVideoSetsThePaceAndTheLength) {
  EXPECT_THAT(pairing({0, 40, 80, 120}, {0, 80}), ElementsAre(0, 0, 1, 1));
  EXPECT_THAT(pairing({0, 40, 80}, {0, 20, 40, 60, 80, 100, 120, 140}), ElementsAre(0, 2, 4));
  EXPECT_THAT(pairing({5000, 5040}, {0}), ElementsAre(0, 0));
  EXPECT_THAT(pairing({0, 40, 80, 120}, {80, 120}), ElementsAre(0, 0, 0, 1));
}

TEST(MapInput, FramesyncsOptionsSayWhatFollowsAShortOne) {
  EXPECT_THAT(pairing({0, 40, 80, 120}, {0, 40}), ElementsAre(0, 1, 1, 1));
  EXPECT_THAT(pairing({0, 40, 80, 120}, {0, 40, 50}, ":shortest=1"), ElementsAre(0, 1));
  EXPECT_THAT(pairing({0, 40, 80, 120}, {0, 40, 50}, ":eof_action=pass"),
              ElementsAre(0, 1, kUnblurred, kUnblurred));
}

#if LIBAVFILTER_VERSION_MAJOR >= 10  // FFmpeg 5.1 does not have this option.
TEST(MapInput, TsSyncModeNearestTakesALaterMapIfThatIsCloser) {
  EXPECT_THAT(pairing({0, 30, 70, 100}, {0, 100}), ElementsAre(0, 0, 0, 1));
  EXPECT_THAT(pairing({0, 30, 70, 100}, {0, 100}, ":ts_sync_mode=nearest"),
              ElementsAre(0, 0, 1, 1));
}
#endif

TEST(MapInput, ByFrameIgnoresTheTimes) {
  EXPECT_THAT(pairing({0, 30, 100, 110}, {0, 1000, 2000, 3000}, ":pair=frame"),
              ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(pairing({0, 40, 80}, {0, 1}, ":pair=frame"), ElementsAre(0, 1, 1));
  EXPECT_THAT(pairing({0, 40, 80}, {0, 1}, ":pair=frame:shortest=1"), ElementsAre(0, 1));
  EXPECT_THAT(pairing({0, 40, 80}, {0, 1}, ":pair=frame:eof_action=pass"),
              ElementsAre(0, 1, kUnblurred));
}

TEST(MapInput, OneWithoutAFrameIsAnErrorUnlessAnOptionSaysOtherwise) {
  const Log log;
  EXPECT_THROW(pairing({0, 40}, {}), std::runtime_error);
  EXPECT_EQ(log.count("-loop 1"), 1);
  EXPECT_THAT(pairing({0, 40}, {}, ":eof_action=pass"), ElementsAre(kUnblurred, kUnblurred));
  EXPECT_THAT(pairing({0, 40}, {}, ":shortest=1"), ElementsAre());
}

TEST(Expressions, OneThatCountsStartsAtOne) {
  const Frame source = street("gray", 40, 30);
  EXPECT_EQ(largest_difference(filtered(source, "bokeh=r='st(0,ld(0)+1)'"), blur(source, "r=1")),
            0);
}

TEST(MapInput, KeepsItsOwnSizeFormatAndRange) {
  const Frame source = street("yuv420p", 96, 60);
  for (const char* format : {"gray16", "grayf32", "yuv420p", "rgb24"}) {
    const Frame depth = coloured(Frame(format, 50, 34), [](int x, int) {
      return Rgba{x / 49.0, x / 49.0, x / 49.0, 1};
    });
    const AvFrame in = to_av(source);
    in->color_range = AVCOL_RANGE_MPEG;
    Graph graph("bokeh=12:map=depth:focus=0.5", {in.get(), to_av(depth).get()});
    graph.push(to_av(depth), 1);
    graph.push(nullptr, 1);
    EXPECT_EQ(largest_difference(from_av(*graph.run(in)),
                                 blur(source, "r=12:map=depth:focus=0.5", &depth)),
              0)
        << format;
  }
}

TEST(MapInput, FocusFollowsExpressionsAndCommands) {
  const Frame source = street("yuv420p", 96, 60);
  const Frame depth = oval(96, 60, 0.25);
  Graph graph("bokeh=12:map=depth:focus=t/4", {to_av(source).get(), to_av(depth).get()});
  graph.push(to_av(depth), 1);
  graph.push(nullptr, 1);
  int64_t time = 0;
  const auto expect_after = [&](const char* option, const char* value, const char* options) {
    EXPECT_GE(graph.command(option, value), 0);
    time += 1000;
    const Frame result = from_av(*graph.run(to_av(source, time)));
    EXPECT_EQ(largest_difference(result, blur(source, text("r=12:map=depth:", options), &depth)), 0)
        << option;
  };
  expect_after("range", "0.1", "range=0.1:focus=0.25");
  expect_after("focus_x", "w/2", "range=0.1:focus=1");
  expect_after("focus_y", "0", "range=0.1:focus=0.25");
  expect_after("invert", "1", "range=0.1:focus=0.75:invert=1");
}

}  // namespace
}  // namespace bokeh::test
