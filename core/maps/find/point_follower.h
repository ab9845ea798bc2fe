// Follows a point on any thing, for the option `track`. It needs a depth map, but no model.
#pragma once

#include <array>

#include "maps/find/person_lock.h"
#include "maps/motion/motion.h"

namespace bokeh {

// Moves a point along the optical flow for as long as the depth under it changes smoothly. A jump
// in that depth means that something has come in front, or that the point has slipped off. The
// follower then searches nearby for the patch of picture that it last saw, at the depth that it
// had.
//
// Points are in the pixels of the flow's grid, and so is the `depth` that each method takes.
class PointFollower {
 public:
  void pick(const Motion& motion, const FloatImage& depth, Point point);

  // Takes the next frame, `seconds` after the last. Depths count as the same if they differ by at
  // most tolerance + relative_tolerance * depth.
  void follow(const Motion& motion, const FloatImage& depth, double seconds, float tolerance,
              float relative_tolerance);

  Following state() const { return state_; }
  Point point() const { return point_; }

 private:
  static constexpr int kReach = 5;  // of the patch, to each side of the point
  using Pixels = std::array<float, size_t{2 * kReach + 1} * (2 * kReach + 1)>;

  static Pixels patch_at(const FloatImage& image, Point centre);
  Point carried(const Flow& flow) const;
  std::optional<Point> search(const FloatImage& grey, const FloatImage& depth, float limit) const;

  Following state_ = Following::nothing;
  double hidden_seconds_ = 0;
  Point point_;
  Shift velocity_;  // pixels a frame, smoothed
  float depth_ = 0;
  Pixels patch_ = {};  // smoothed over time, so that the edge of an occluder hardly gets into it
};

}  // namespace bokeh
