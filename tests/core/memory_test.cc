// This is a program of its own, because it replaces operator new.
#include <gtest/gtest.h>

#include "support/allocations.h"
#include "support/blurrer.h"
#include "support/scenes.h"
#include "support/system.h"

namespace bokeh::test {
namespace {

constexpr std::array kPaths = {"r=24:map=depth:focus=0.5:quality=draft",
                               "r=3",
                               "r=11.5",
                               "r=24",
                               "r=52",
                               "r=300",
                               "r=16:quality=exact",
                               "r=20:blades=6:softness=0.2",
                               "r=20:transfer=none",
                               "r=24:map=matte",
                               "r=24:map=depth:focus=0.5",
                               "r=24:boost=lamps:grain=1:fringe=0.1"};

// Frames through the bare C API, so that the test allocates nothing itself.
class Stream {
 public:
  Stream(int width, int height)
      : source_(street("yuv420p", width, height)), result_(source_.blank()) {}

  bokeh_status next(bokeh_context* context, const bokeh_params& params, const Frame& map) {
    const bokeh_image from = source_.view();
    const bokeh_image guide = map.view();
    const bokeh_image to = result_.view();
    return bokeh_process(context, &params, &from, &guide, &to, nullptr);
  }

  const Frame& result() const { return result_; }

 private:
  Frame source_;
  Frame result_;
};

bokeh_context* quiet_context(int threads) {
  bokeh_config config;
  bokeh_config_defaults(&config, sizeof config);
  config.threads = threads;
  bokeh_context* context = nullptr;
  bokeh_create(&config, &context, nullptr);
  return context;
}

TEST(Memory, NothingIsAllocatedAfterTheFirstFrame) {
  Stream stream(640, 360);
  const std::array maps = {oval(320, 180), noise("grayf32", 320, 180)};
  for (const char* options : kPaths) {
    for (const int threads : {1, 2, 5}) {
      const Blurrer blurrer(threads);
      const bokeh_params params = Options(options).params;
      const int64_t at_start = allocations().count;
      ASSERT_EQ(stream.next(blurrer.context(), params, maps[0]), BOKEH_OK);
      const int64_t after_first = allocations().count;
      for (int frame = 1; frame < 6; ++frame)
        stream.next(blurrer.context(), params, maps[frame % 2]);
      const int64_t later = allocations().count - after_first;
      EXPECT_GT(after_first, at_start);
      EXPECT_EQ(later, 0) << options << " on " << threads;
    }
  }
}

TEST(Memory, NorWithCatsEyesOrDistances) {
  Stream stream(640, 360);
  const Frame map = oval(320, 180, 0.5);
  for (const char* options : {"r=24:catseye=1", "r=12:map=distance:distance=0.7"}) {
    const Blurrer blurrer(2);
    const bokeh_params params = Options(options).params;
    ASSERT_EQ(stream.next(blurrer.context(), params, map), BOKEH_OK);
    const int64_t after_first = allocations().count;
    for (int frame = 0; frame < 4; ++frame) stream.next(blurrer.context(), params, map);
    EXPECT_EQ(allocations().count, after_first) << options;
  }
}

TEST(Memory, AnAnimatedRadiusFillsNoCache) {
  Stream stream(320, 180);
  const Frame map = oval(8, 8);
  const Blurrer blurrer;
  bokeh_params params = Options("").params;
  const auto bytes_after_sweep = [&](double offset) {
    for (int step = 0; step < 300; ++step) {
      params.radius = offset + step / 3.0;
      EXPECT_EQ(stream.next(blurrer.context(), params, map), BOKEH_OK);
    }
    return allocations().bytes;
  };
  const int64_t before = allocations().bytes;
  const int64_t first = bytes_after_sweep(0) - before;
  for (const double offset : {0.07, 0.13, 0.21})
    EXPECT_LT(bytes_after_sweep(offset) - before, first + first / 10);
}

// Twice the radius is twice the layers here. Only the rows that a disc spans may cost more.
TEST(Memory, DoesNotGrowWithTheLayersInAMap) {
  Stream stream(640, 360);
  const Frame ramp = levels(640, 360, [](int x, int) { return x / 639.0; });
  const auto bytes_for = [&](const char* options, const Frame& map) {
    bokeh_context* context = quiet_context(1);
    EXPECT_EQ(stream.next(context, Options(options).params, map), BOKEH_OK);
    const int64_t held = allocations().bytes;
    bokeh_destroy(context);
    return held - allocations().bytes;
  };
  const int64_t few = bytes_for("r=8:map=depth:quality=exact", ramp);
  const int64_t many = bytes_for("r=16:map=depth:quality=exact", ramp);
  EXPECT_LT(many, few + few / 2);
  EXPECT_EQ(bytes_for("r=40:map=depth", ramp), bytes_for("r=40:map=depth", oval(640, 360)));
}

// Rings of rows do not grow with the height, so the difference is what is kept of a whole frame.
TEST(Memory, DepthKeepsAtMostTwelveBytesAPixel) {
  constexpr int kWidth = 2560;
  const auto bytes_for = [](int height) {
    Stream stream(kWidth, height);
    const Frame map = oval(kWidth, height);
    bokeh_context* context = quiet_context(1);
    EXPECT_EQ(stream.next(context, Options("r=24:map=depth:focus=0.5").params, map), BOKEH_OK);
    const int64_t held = allocations().bytes;
    bokeh_destroy(context);
    return held - allocations().bytes;
  };
  EXPECT_LE(bytes_for(320) - bytes_for(160), 12 * kWidth * 160);
}

TEST(Memory, EveryFailedAllocationIsReportedAndLeaksNothing) {
  Stream stream(64, 48);
  const Frame map = oval(32, 24);
  for (const char* options : kPaths) {
    const bokeh_params params = Options(options).params;
    ASSERT_EQ(stream.next(Blurrer(2).context(), params, map), BOKEH_OK);
    const Frame expected = stream.result();
    bool failed = true;
    for (int64_t allowed = 0; failed; ++allowed) {
      const int64_t before = allocations().bytes;
      bokeh_context* context = quiet_context(2);
      fail_allocation_after(allowed);
      const bokeh_status status = stream.next(context, params, map);
      failed = disarm_allocation_failure();
      ASSERT_EQ(status, failed ? BOKEH_ERROR_MEMORY : BOKEH_OK) << options << " after " << allowed;
      ASSERT_EQ(stream.next(context, params, map), BOKEH_OK);
      ASSERT_TRUE(stream.result().raw() == expected.raw()) << options << " after " << allowed;
      bokeh_destroy(context);
      ASSERT_EQ(allocations().bytes, before) << options << " after " << allowed;
    }
  }
}

TEST(Memory, SoIsOneWhileCreating) {
  const std::string path = in_project("core/lens/tables/ring-3.txt");
  const Frame picture = oval(40, 30);
  const bokeh_image image = picture.view();
  bokeh_config config;
  bokeh_config_defaults(&config, sizeof config);
  bokeh_destroy(quiet_context(0));  // oneTBB's set-up, once a process, is not ours to recover
  bool failed = true;
  for (int64_t allowed = 0; failed; ++allowed) {
    const int64_t before = allocations().bytes;
    bokeh_context* context = nullptr;
    std::array<bokeh_shape*, 2> shapes{};
    fail_allocation_after(allowed);
    bokeh_status status = bokeh_create(&config, &context, nullptr);
    if (status == BOKEH_OK) status = bokeh_shape_from_file(path.c_str(), shapes.data(), nullptr);
    if (status == BOKEH_OK) status = bokeh_shape_from_image(&image, &shapes[1], nullptr);
    failed = disarm_allocation_failure();
    bokeh_destroy(context);
    for (bokeh_shape* shape : shapes) bokeh_shape_destroy(shape);
    ASSERT_EQ(status, failed ? BOKEH_ERROR_MEMORY : BOKEH_OK) << allowed;
    ASSERT_EQ(allocations().bytes, before) << allowed;
  }
}

}  // namespace
}  // namespace bokeh::test
