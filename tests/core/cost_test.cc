// Options whose taps cannot be made are refused at once.
#include <gmock/gmock.h>

#include "base/error.h"
#include "kernels/kernel_file.h"
#include "support/blurrer.h"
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

TEST(Cost, AKernelWhoseCornersCancelItIsRefused) {
  for (const char* file : {"0.1 1.8435 1 0", "0.1 1.82 1 0", "0.1 1.9 1 0"})
    EXPECT_THROW(parse_kernel(file, "k"), Error) << file;
  EXPECT_NO_THROW(parse_kernel("1 1.8435 1 0", "k"));
}

}  // namespace
}  // namespace bokeh::test
