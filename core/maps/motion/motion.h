// The motion from one frame to the next, and temporal smoothing that follows it.
#pragma once

#include "maps/motion/camera_motion.h"

namespace bokeh {

// How a frame differs from the one before it. The images are on the flow's grid.
struct Motion {
  bool is_first = true;    // no frame came before, and only `pyramid` is valid
  bool is_repeat = false;  // the frame is the same as the previous one
  FlowPyramid pyramid;     // of this frame
  Flow flow;               // from each pixel back to where it was in the previous frame
  CameraMotion camera;     // the part of that flow which the whole scene shares

  // The largest difference in brightness between two frames that noise would explain.
  float noise = 0;

  // For each pixel, from 0 to 1: the least weight that temporal smoothing must give to this frame's
  // own value, against the value carried from the previous frame. It is 1 where the flow does not
  // explain the picture, as in a newly uncovered area, and on things that move quickly.
  FloatImage fresh_weight;
};

// Measures the Motion of each frame, and carries images along it.
class MotionTracker {
 public:
  struct Memory {
    FlowPyramid previous;
  };

  MotionTracker(Target target, Scheduler& scheduler)
      : ops_(target, scheduler), flows_(target, scheduler) {}

  // Takes the next frame. `subject` is as for fit_camera_motion(). The result, which the other
  // methods work with, lasts until the next call.
  const Motion& track(const FloatImage& grey, const FloatImage& subject, Memory& memory);

  const Motion& motion() const { return motion_; }

  // Moves an image of the previous frame, of any size, to where its content is in this frame.
  void carry(FloatImage& image);

  // Moves an image by a motion of the camera alone.
  void carry(FloatImage& image, const CameraMotion& camera);

  // Smooths a map over time without making it lag. `steady` holds the previous frame's result, or
  // is empty. It is carried to this frame, and each pixel then goes towards `fresh`:
  //   steady += max(still_share, Motion::fresh_weight) * (fresh - steady)
  void steady(const FloatImage& fresh, float still_share, FloatImage& steady);

 private:
  void measure_fresh_weight(const FloatImage& previous);
  void fit_grid(Size size);

  ImageOps ops_;
  OpticalFlow flows_;
  Motion motion_;
  Flow camera_flow_;
  FloatImage scratch_;

  // Motion::flow and Motion::fresh_weight at the size that was last asked for.
  std::optional<Size> fitted_size_;
  Flow fitted_flow_;
  FloatImage fitted_fresh_weight_;
};

}  // namespace bokeh
