// What the filter tells `find` about a frame.
#include <gmock/gmock.h>

extern "C" {
#include <libavutil/display.h>
}

#include "filter/graph.h"
#include "support/blurrer.h"
#include "support/fake_models.h"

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

}  // namespace
}  // namespace bokeh::test
