#include <gmock/gmock.h>

#include <cmath>
#include <cstring>

#include "support/blurrer.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

using testing::HasSubstr;

// A call that succeeds until a test spoils one of its arguments.
struct Call {
  Blurrer blurrer;
  Frame source = street("yuv420p", 32, 16);
  Frame result = source.blank();
  bokeh_params params = Options("").params;
  bokeh_image from = source.view();
  bokeh_image to = result.view();
  bokeh_error error{};

  bokeh_status run() {
    return bokeh_process(blurrer.context(), &params, &from, nullptr, &to, &error);
  }
};

std::string refusal(void (*spoil)(Call&)) {
  Call call;
  spoil(call);
  EXPECT_EQ(call.run(), BOKEH_ERROR_INVALID);
  EXPECT_EQ(call.result.raw(), call.source.blank().raw());
  EXPECT_EQ(call.blurrer(call.source, "r=3").raw(), blur(call.source, "r=3").raw());
  return call.error.message;
}

TEST(Api, NamesTheParameterAndItsRange) {
  const std::vector<std::pair<const char*, const char*>> cases = {
      {"r=nan", "radius must be from 0 to 1024, not nan"},
      {"r=-1", "radius must be from 0 to 1024"},
      {"r=1024.5", "radius must be from 0 to 1024"},
      {"softness=2", "softness must be from 0 to 1"},
      {"aspect=0.2", "aspect must be from 0.25 to 4"},
      {"blades=2", "from 3 to 16"},
      {"rotation=inf", "rotation"},
      {"roundness=-1", "roundness"},
      {"highlight=-0.5", "highlight"},
      {"threshold=1", "threshold must be from 0 to below 1"},
      {"transfer=other", "transfer"},
      {"edge=other", "edge"},
      {"quality=other", "quality"},
      {"planes=16", "component_mask"},
      {"map=other", "map"},
      {"focus=1.1", "focus"},
      {"range=-1", "range"},
      {"focus_x=nan", "focus_x"}};
  for (const auto& [options, message] : cases) {
    Call call;
    call.params = Options(options).params;
    EXPECT_EQ(bokeh_params_check(&call.params, nullptr), BOKEH_ERROR_INVALID) << options;
    EXPECT_EQ(call.run(), BOKEH_ERROR_INVALID) << options;
    EXPECT_THAT(call.error.message, HasSubstr(message));
  }
}

TEST(Api, RefusesABadImageAndCarriesOn) {
  EXPECT_THAT(refusal([](Call& c) { c.from.width = 0; }), HasSubstr("0x16"));
  EXPECT_THAT(refusal([](Call& c) { c.from.height = BOKEH_MAX_SIDE + 1; }),
              HasSubstr("from 1 to 32768"));
  EXPECT_THAT(refusal([](Call& c) { c.from.depth = 17; }), HasSubstr("depth"));
  EXPECT_THAT(refusal([](Call& c) { c.from.log2_chroma_w = 3; }), HasSubstr("log2_chroma_w"));
  EXPECT_THAT(refusal([](Call& c) { c.from.pixel_aspect = 0; }), HasSubstr("pixel_aspect"));
  EXPECT_THAT(refusal([](Call& c) { c.from.component[2].data = nullptr; }),
              HasSubstr("component 2 has no data"));
  EXPECT_THAT(refusal([](Call& c) { c.to.component[0].stride = 31; }), HasSubstr("stride of 31"));
  EXPECT_THAT(refusal([](Call& c) { c.to.width = 30; }), HasSubstr("the source's size and format"));
  EXPECT_THAT(refusal([](Call& c) { c.to = c.from; }), HasSubstr("in place"));
  EXPECT_THAT(refusal([](Call& c) { c.params.map = BOKEH_MAP_DEPTH; }),
              HasSubstr("map must not be NULL"));
  EXPECT_THAT(refusal([](Call& c) { c.params = {}; }), HasSubstr("defaults function"));
}

TEST(Api, TakesNullWhereTheHeaderSaysSoAndRefusesItElsewhere) {
  bokeh_shape* shape = nullptr;
  bokeh_destroy(nullptr);
  bokeh_shape_destroy(nullptr);
  EXPECT_EQ(bokeh_create(nullptr, nullptr, nullptr), BOKEH_ERROR_INVALID);
  EXPECT_EQ(bokeh_process(nullptr, nullptr, nullptr, nullptr, nullptr, nullptr),
            BOKEH_ERROR_INVALID);
  EXPECT_EQ(bokeh_shape_builtin(nullptr, 5, &shape, nullptr), BOKEH_ERROR_INVALID);
  EXPECT_EQ(bokeh_shape_from_file(nullptr, &shape, nullptr), BOKEH_ERROR_INVALID);
  EXPECT_EQ(bokeh_shape_from_image(nullptr, &shape, nullptr), BOKEH_ERROR_INVALID);
}

TEST(Api, SaysWhyAShapeCannotBeHad) {
  bokeh_shape* shape = nullptr;
  bokeh_error error;
  EXPECT_EQ(bokeh_shape_builtin("star", 5, &shape, &error), BOKEH_ERROR_INVALID);
  EXPECT_THAT(error.message, HasSubstr("not 'star'"));
  EXPECT_EQ(bokeh_shape_builtin("disc", 7, &shape, &error), BOKEH_ERROR_INVALID);
  EXPECT_THAT(error.message, HasSubstr("from 1 to 6"));
  EXPECT_EQ(bokeh_shape_from_file("no such kernel.txt", &shape, &error), BOKEH_ERROR_FILE);
  EXPECT_STREQ(error.message, "no such kernel.txt: No such file or directory");
  EXPECT_EQ(shape, nullptr);
}

TEST(Api, AnOlderClientsShorterStructGetsDefaultsForTheRest) {
  constexpr size_t kOlderSize = offsetof(bokeh_params, highlight);
  Call call;
  std::memset(&call.params, 0xFF, sizeof call.params);
  bokeh_params_defaults(&call.params, kOlderSize);
  EXPECT_TRUE(std::isnan(call.params.highlight));
  ASSERT_EQ(call.run(), BOKEH_OK);
  EXPECT_EQ(call.result.raw(), blur(call.source, "r=16").raw());
}

}  // namespace
}  // namespace bokeh::test
