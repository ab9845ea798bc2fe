#include "maps/motion/motion.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "maps/motion/tuning.h"

namespace bokeh {

using namespace motion_tuning;

const Motion& MotionTracker::track(const FloatImage& grey, const FloatImage& subject,
                                   Memory& memory) {
  fitted_size_.reset();
  motion_.pyramid.build(ops_, grey);
  motion_.is_first = memory.previous.empty();
  motion_.is_repeat = !motion_.is_first && motion_.pyramid.finest() == memory.previous.finest();
  if (!motion_.is_first) {
    flows_.measure(motion_.pyramid, memory.previous, motion_.flow);
    motion_.camera = fit_camera_motion(flows_.patches(), motion_.flow.size(), subject);
    measure_fresh_weight(memory.previous.finest());
  }
  memory.previous = motion_.pyramid;
  return motion_;
}

void MotionTracker::measure_fresh_weight(const FloatImage& previous) {
  const FloatImage& grey = motion_.pyramid.finest();
  const Flow& flow = motion_.flow;
  FloatImage& difference = scratch_;
  flows_.warp(previous, flow, difference);
  ops_.transform(difference, grey.size(),
                 [&](size_t i) { return std::abs(grey[i] - difference[i]); });
  // Most pixels are explained by the flow, so the median difference measures the noise.
  const float noise = motion_.noise =
      std::max(kNoiseMedians * *ops_.quantile(difference, 0.5F), kLeastChange);

  motion_.camera.draw(grey.size(), camera_flow_);
  ops_.transform(motion_.fresh_weight, grey.size(), [&, noise](size_t i) {
    const float speed =
        std::abs(flow.x[i] - camera_flow_.x[i]) + std::abs(flow.y[i] - camera_flow_.y[i]);
    const float softening =
        kFreshWeightInMotion * ramp(std::abs(flow.x[i]) + std::abs(flow.y[i]), 0, kSlow);
    return std::max(std::max(softening, ramp(speed, kSlow, kFast)),
                    ramp(difference[i], noise, noise + kChangeRange));
  });
  ops_.dilate(motion_.fresh_weight, kFreshWeightReach, motion_.fresh_weight);
}

void MotionTracker::fit_grid(Size size) {
  if (std::exchange(fitted_size_, size) == size) return;
  flows_.resize(motion_.flow, size, fitted_flow_);
  ops_.resize(motion_.fresh_weight, size, fitted_fresh_weight_);
}

void MotionTracker::carry(FloatImage& image) {
  fit_grid(image.size());
  flows_.warp(image, fitted_flow_, scratch_);
  std::swap(image, scratch_);
}

void MotionTracker::carry(FloatImage& image, const CameraMotion& camera) {
  if (camera.is_still()) return;
  camera.draw(image.size(), camera_flow_);
  flows_.warp(image, camera_flow_, scratch_);
  std::swap(image, scratch_);
}

void MotionTracker::steady(const FloatImage& fresh, float still_share, FloatImage& steady) {
  if (motion_.is_first || steady.size() != fresh.size()) {
    steady = fresh;
    return;
  }
  carry(steady);
  ops_.transform(steady, fresh.size(), [&, still_share](size_t i) {
    return steady[i] + std::max(still_share, fitted_fresh_weight_[i]) * (fresh[i] - steady[i]);
  });
}

}  // namespace bokeh
