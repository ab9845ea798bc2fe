#include "maps/find/point_follower.h"

#include <algorithm>
#include <cmath>

#include "maps/find/tuning.h"

namespace bokeh {
namespace {

using namespace find_tuning;

bool is_inside(Size size, Point point) {
  return point.x > -1 && point.x < static_cast<float>(size.width) && point.y > -1 &&
         point.y < static_cast<float>(size.height);
}

// The pixel nearest to a point, which may lie outside the image.
float value_at(const FloatImage& image, Point point) {
  const auto pixel = [](float position, int size) {
    return static_cast<int>(std::clamp(position + 0.5F, 0.0F, static_cast<float>(size - 1)));
  };
  return image.row(pixel(point.y, image.height()))[pixel(point.x, image.width())];
}

Point moved(Point point, int x, int y) {
  return {point.x + static_cast<float>(x), point.y + static_cast<float>(y)};
}

}  // namespace

void PointFollower::pick(const Motion& motion, const FloatImage& depth, Point point) {
  *this = {};
  state_ = Following::visible;
  point_ = point;
  depth_ = value_at(depth, point);
  patch_ = patch_at(motion.pyramid.finest(), point);
}

void PointFollower::follow(const Motion& motion, const FloatImage& depth, double seconds,
                           float tolerance, float relative_tolerance) {
  if (state_ == Following::nothing || motion.is_first) return;
  const FloatImage& grey = motion.pyramid.finest();
  const float limit = tolerance + relative_tolerance * depth_;
  const Point next = carried(motion.flow);
  if (state_ == Following::visible && is_inside(grey.size(), next) &&
      std::abs(value_at(depth, next) - depth_) <= limit) {
    velocity_ = {std::lerp(velocity_.x, next.x - point_.x, kPatchShare),
                 std::lerp(velocity_.y, next.y - point_.y, kPatchShare)};
    point_ = next;
    depth_ = value_at(depth, next);
    const Pixels now = patch_at(grey, next);
    for (size_t i = 0; i < now.size(); ++i) patch_[i] += kPatchShare * (now[i] - patch_[i]);
    return;
  }

  point_ = {point_.x + velocity_.x, point_.y + velocity_.y};
  if (const std::optional<Point> found = search(grey, depth, 2 * limit)) {
    pick(motion, depth, *found);
    return;
  }
  hidden_seconds_ += seconds;
  state_ = hidden_seconds_ <= kLongestHidden ? Following::hidden : Following::nothing;
}

PointFollower::Pixels PointFollower::patch_at(const FloatImage& image, Point centre) {
  Pixels pixels{};
  size_t i = 0;
  for (int y = -kReach; y <= kReach; ++y) {
    for (int x = -kReach; x <= kReach; ++x) pixels[i++] = value_at(image, moved(centre, x, y));
  }
  return pixels;
}

// The flow leads from this frame back to the previous one, so the point's new position q solves
// q + flow(q) = point. Iteration finds it, with the median flow of the patch around q.
Point PointFollower::carried(const Flow& flow) const {
  const auto median_at = [](const FloatImage& component, Point centre) {
    Pixels values = patch_at(component, centre);
    std::nth_element(values.begin(), values.begin() + values.size() / 2, values.end());
    return values[values.size() / 2];
  };
  Point next = {point_.x + velocity_.x, point_.y + velocity_.y};
  for (int round = 0; round < 2; ++round)
    next = {point_.x - median_at(flow.x, next), point_.y - median_at(flow.y, next)};
  return next;
}

// Returns the best match for the patch around the point, among the places that have about its
// depth. The mean absolute difference of a match must be below kLargestPatchError.
std::optional<Point> PointFollower::search(const FloatImage& grey, const FloatImage& depth,
                                           float limit) const {
  std::optional<Point> best;
  float least_error = kLargestPatchError;
  for (int y = -kSearchReach; y <= kSearchReach; ++y) {
    for (int x = -kSearchReach; x <= kSearchReach; ++x) {
      const Point place = moved(point_, x, y);
      if (!is_inside(grey.size(), place) || std::abs(value_at(depth, place) - depth_) > limit)
        continue;
      const Pixels there = patch_at(grey, place);
      float error = 0;
      for (size_t i = 0; i < there.size(); ++i)
        error += std::abs(there[i] - patch_[i]) / there.size();
      if (error >= least_error) continue;
      least_error = error;
      best = place;
    }
  }
  return best;
}

}  // namespace bokeh
