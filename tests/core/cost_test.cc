// Options whose taps cannot be made are refused at once.
#include <gmock/gmock.h>

#include "base/error.h"
#include "lens/kernel_file.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

std::string refusal_of(const char* options) {
  const bokeh_params params = Options(options).params;
  bokeh_error error;
  return bokeh_params_check(&params, &error) == BOKEH_OK ? "" : error.message;
}

TEST(Cost, AHugeExactPolygonIsRefusedByName) {
  const char* costly = "r=1024:quality=exact:blades=3:softness=1:aspect=4";
  EXPECT_THAT(refusal_of(costly), testing::HasSubstr("quality=exact"));
  EXPECT_THROW(blur(noise("gray", 8, 8), costly), std::runtime_error);
  EXPECT_THAT(refusal_of("r=300:quality=exact:blades=6:softness=1:map=distance"),
              testing::HasSubstr("softness=1"));
  EXPECT_THAT(refusal_of("r=1024:quality=exact:softness=1:aspect=4"),
              testing::HasSubstr("aspect=4"));
  for (const char* cheap : {"r=1024:quality=exact:blades=3", "r=1024:blades=3:softness=1:aspect=4",
                            "r=200:quality=exact:blades=6:softness=1",
                            "r=1024:quality=exact:softness=1", "r=1024:quality=exact:aspect=4"})
    EXPECT_EQ(refusal_of(cheap), "");
}

TEST(Cost, SoIsAHugeExactDiscWithDepth) {
  for (const char* costly :
       {"r=1024:map=depth", "r=400:map=depth:fringe=0.25", "r=256:map=distance"})
    EXPECT_THAT(refusal_of(text(costly, ":quality=exact").c_str()), testing::HasSubstr("depth"));
  EXPECT_EQ(refusal_of("r=512:map=depth:quality=exact"), "");
}

TEST(Cost, FittingGivesTheNearestThatPasses) {
  bokeh_params params = Options("r=1024:map=depth:map_channel=alpha:quality=exact").params;
  const bokeh_image grey = oval(8, 8).view();
  EXPECT_EQ(bokeh_params_fit(&params, &grey, nullptr), BOKEH_ERROR_INVALID);
  EXPECT_EQ(params.map_channel, BOKEH_CHANNEL_AUTO);
  EXPECT_EQ(bokeh_params_fit(&params, &grey, nullptr), BOKEH_OK);
  ++params.radius;
  EXPECT_EQ(bokeh_params_check(&params, nullptr), BOKEH_ERROR_INVALID);
}

// The check knows neither the shape of the pixels nor what a lens will make of the map.
TEST(Cost, WhatTheCheckAcceptsIsCappedAndNotRefused) {
  Frame source = flat("gray", 8, 8, {0.5, 0.5, 0.5, 1});
  source.tags().pixel_aspect = 0.25;
  const Frame metres = levels(8, 8, [](int, int) { return 0.1; });
  for (const char* options : {"r=85:blades=3:softness=1:aspect=4:quality=exact",
                              "map=distance:fstop=0.5:focal=300:sensor=1:distance=0.5:blades=3:"
                              "softness=1:quality=exact"}) {
    ASSERT_EQ(refusal_of(options), "");
    Blurrer blurrer;
    EXPECT_LE(largest_difference(blurrer(source, options, &metres), source), 1);
    EXPECT_THAT(blurrer.warnings(), testing::ElementsAre(testing::HasSubstr("quality=normal")));
  }
}

TEST(Cost, AKernelWhoseCornersCancelItIsRefused) {
  for (const char* file : {"0.1 1.8435 1 0", "0.1 1.82 1 0", "0.1 1.9 1 0"})
    EXPECT_THROW(parse_kernel(file, "k"), Error) << file;
  EXPECT_NO_THROW(parse_kernel("1 1.8435 1 0", "k"));
}

}  // namespace
}  // namespace bokeh::test
