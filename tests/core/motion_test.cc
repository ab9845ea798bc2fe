// Optical flow and the camera's motion, on pictures whose motion is known.
#include "maps/motion/motion.h"

#include <gtest/gtest.h>

#include <random>

#include "support/blurrer.h"

namespace bokeh::test {
namespace {

constexpr Size kSize = {240, 135};

// A texture with detail at every scale, which is defined between pixels too.
float texture(double x, double y, unsigned seed = 1) {
  double sum = 0.5;
  for (int wave = 0; wave < 14; ++wave) {
    const double frequency = 0.04 * std::pow(1.3, wave);
    const double angle = 2.4 * wave + seed;
    sum += 0.035 * std::sin(frequency * (x * std::cos(angle) + y * std::sin(angle)) + wave * wave);
  }
  return static_cast<float>(sum);
}

template <class ValueAt>
FloatImage drawn(const ValueAt& value_at, Size size = kSize) {
  FloatImage image;
  image.reshape(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) image.row(y)[x] = value_at(x, y);
  }
  return image;
}

FloatImage shifted(double dx, double dy) {
  return drawn([=](int x, int y) { return texture(x + dx, y + dy); });
}

Motion motion_between(const FloatImage& before, const FloatImage& now, int threads = 1,
                      int simd = BOKEH_SIMD_BEST) {
  Scheduler scheduler(threads);
  MotionTracker tracker(choose_target(simd), scheduler);
  MotionTracker::Memory memory;
  tracker.track(before, {}, memory);
  return tracker.track(now, {}, memory);
}

double mean_error(const Flow& flow, Rect area, double dx, double dy) {
  double sum = 0;
  for (int y = area.rows.begin; y < area.rows.end; ++y) {
    for (int x = area.columns.begin; x < area.columns.end; ++x)
      sum += std::hypot(flow.x.row(y)[x] - dx, flow.y.row(y)[x] - dy);
  }
  return sum / area.columns.size() / area.rows.size();
}

constexpr Rect kMiddle = {{24, 216}, {24, 111}};

TEST(Flow, FindsSmallAndLargeShiftsOnEveryTarget) {
  for (const int simd : simd_limits()) {
    for (const auto& [dx, dy] : {std::pair(0.3, -0.4), {2.5, 1.25}, {-13.6, 7.2}}) {
      const Motion motion = motion_between(shifted(0, 0), shifted(dx, dy), 1, simd);
      EXPECT_LT(mean_error(motion.flow, kMiddle, dx, dy), 0.1) << simd << ": " << dx;
      EXPECT_NEAR(motion.camera.x[0] * kSize.width, dx, 0.05);
      EXPECT_NEAR(motion.camera.y[0] * kSize.height, dy, 0.05);
    }
  }
}

TEST(Flow, IgnoresAChangeOfBrightness) {
  const FloatImage brighter = drawn([](int x, int y) { return texture(x + 3, y) + 0.1F; });
  EXPECT_LT(mean_error(motion_between(shifted(0, 0), brighter).flow, kMiddle, 3, 0), 0.1);
}

TEST(Flow, TellsAMovingThingFromAStillCamera) {
  const auto with_square_at = [](int left) {
    return drawn([=](int x, int y) {
      return x >= left && x < left + 60 && y >= 30 && y < 100 ? texture(x - left, y, 2)
                                                              : texture(x, y);
    });
  };
  const Motion motion = motion_between(with_square_at(80), with_square_at(85));
  EXPECT_LT(mean_error(motion.flow, {{91, 139}, {36, 94}}, -5, 0), 0.1);
  EXPECT_EQ(mean_error(motion.flow, {{0, 70}, {0, 135}}, 0, 0), 0);
  EXPECT_TRUE(motion.camera.is_still());
  EXPECT_EQ(motion.fresh_weight.row(60)[110], 1);
  EXPECT_EQ(motion.fresh_weight.row(60)[30], 0);
}

TEST(Flow, FindsAZoomAndComposesIt) {
  const auto zoomed = [](double by) {
    return drawn([=](int x, int y) { return texture(by * (x - 119.5), by * (y - 67)); });
  };
  const CameraMotion step = motion_between(zoomed(1), zoomed(1.02)).camera;
  EXPECT_NEAR(step.x[1], 0.02, 0.002);
  EXPECT_NEAR(step.y[2], 0.02, 0.002);
  EXPECT_NEAR(step.then(step).x[1], (1 + step.x[1]) * (1 + step.x[1]) - 1, 1e-5);
}

TEST(Flow, NoiseIsNeitherMotionNorNewContent) {
  std::mt19937 random(1);
  std::normal_distribution<float> noise(0, 0.02F);
  const auto noisy = [&] {
    return drawn([&](int x, int y) { return texture(x, y) + noise(random); });
  };
  const FloatImage before = noisy();
  const Motion motion = motion_between(before, noisy());
  EXPECT_TRUE(motion.camera.is_still());
  double fresh_weight = 0;
  for (size_t i = 0; i < motion.fresh_weight.count(); ++i) fresh_weight += motion.fresh_weight[i];
  EXPECT_LT(fresh_weight / static_cast<double>(motion.fresh_weight.count()), 0.2);
}

TEST(Flow, IsFiniteAndIndependentOfThreadsForAnyPicturesOfAnySize) {
  std::mt19937 random(1);
  for (const Size size : {Size{1, 1}, {2, 77}, {7, 9}, {333, 3}, {101, 131}, {500, 281}}) {
    const auto extreme = [&] {
      return drawn([&](int, int) { return static_cast<float>(random() % 2); }, size);
    };
    const FloatImage before = extreme();
    const FloatImage now = extreme();
    for (const int simd : simd_limits()) {
      const Motion one = motion_between(before, now, 1, simd);
      const Motion many = motion_between(before, now, 5, simd);
      EXPECT_TRUE(one.flow.x == many.flow.x && one.flow.y == many.flow.y &&
                  one.camera == many.camera);
      for (size_t i = 0; i < one.flow.x.count(); ++i)
        ASSERT_TRUE(std::isfinite(one.flow.x[i] + one.flow.y[i] + one.fresh_weight[i]));
    }
  }
}

}  // namespace
}  // namespace bokeh::test
