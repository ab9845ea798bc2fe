// What the filter tells `find` about a frame.
#include <gmock/gmock.h>

extern "C" {
#include <libavutil/display.h>
}

#include "filter/graph.h"
#include "support/blurrer.h"
#include "support/fake_models.h"
#include "support/measures.h"

namespace bokeh::test {
namespace {

TEST(DisplayMatrix, GivesTheQuarterTurnsWithOrWithoutAMirror) {
  const FakeModels models;
  models.remove("depth-anything");
  const char* options = "find=portrait:show=depth";
  Frame source = stage_with({{130, 20, 190, 150}});
  const auto with_matrix = [&](double clockwise, bool mirrored, bool upside_down) {
    const AvFrame in = to_av(source);
    auto* matrix = reinterpret_cast<int32_t*>(
        av_frame_new_side_data(in.get(), AV_FRAME_DATA_DISPLAYMATRIX, 9 * sizeof(int32_t))->data);
    av_display_rotation_set(matrix, clockwise);
    av_display_matrix_flip(matrix, mirrored ? 1 : 0, upside_down ? 1 : 0);
    return from_av(*Graph(text("bokeh=", options), {in.get()}).run(in)).raw();
  };
  for (int turns = 0; turns < 4; ++turns) {
    source.tags().quarter_turns = turns;
    const std::string expected = blur(source, options).raw();
    EXPECT_TRUE(with_matrix(90 * turns, false, false) == expected) << turns;
    EXPECT_TRUE(with_matrix(90 * turns, true, false) == expected) << turns;
    EXPECT_TRUE(with_matrix(90 * turns + 180, false, true) == expected) << turns;
    EXPECT_FALSE(with_matrix(90 * turns + 90, false, false) == expected) << turns;
  }
}

Box walker_at(int left) { return {left, 30, left + 50, 180}; }

TEST(Track, FollowsItsSubjectWhileTheRadiusIsZero) {
  const FakeModels models;
  const auto frame_at = [](int n) { return scene_with({walker_at(20 + 5 * n), walker_at(250)}); };
  Graph graph("bokeh=r='8*gte(n,15)':find=person:track=1:focus_x=40:focus_y=100",
              {to_av(frame_at(0)).get()});
  for (int n = 0; n < 15; ++n)
    EXPECT_TRUE(from_av(*graph.run(to_av(frame_at(n), 33 * n))).raw() == frame_at(n).raw());
  const Frame result = from_av(*graph.run(to_av(frame_at(15), 500)));
  const auto change_in = [&](Box box) {
    return largest_difference(result, frame_at(15), [=](int x, int y) { return box.holds(x, y); });
  };
  EXPECT_EQ(change_in(walker_at(95).grown(-5)), 0);
  EXPECT_GT(change_in(walker_at(250).grown(-5)), 5);
}

TEST(Commands, TrackMergeAndEmptyTakeEffectOnTheNextFrame) {
  const FakeModels models;
  const Frame source = scene_with({walker_at(20), walker_at(250)});
  const Frame matte =
      Frame("gray", 320, 180).paint([](int, int x, int) { return x < 160 ? 255 : 0; });
  const auto after = [&](const std::string& options, const char* command, const char* value,
                         const Frame& map) {
    Graph graph("bokeh=" + options, {to_av(source).get(), to_av(map).get()});
    EXPECT_GE(graph.command(command, value), 0) << command;
    graph.push(to_av(map), 1);
    graph.push(nullptr, 1);
    return from_av(*graph.run(to_av(source))).raw();
  };
  for (const auto& [command, value, options, map] :
       {std::tuple("track", "1", "r=8:find=person:map=matte:focus_x=40:focus_y=100", matte.blank()),
        {"merge", "limit", "r=8:find=person:map=matte", matte},
        {"empty", "keep", "r=8:map=matte", matte.blank()}}) {
    const std::string result = after(options, command, value, map);
    EXPECT_TRUE(result == blur(source, text(options, ":", command, "=", value), &map).raw())
        << command;
    EXPECT_FALSE(result == blur(source, options, &map).raw()) << command;
  }
}

}  // namespace
}  // namespace bokeh::test
