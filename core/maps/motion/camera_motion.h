// The part of the flow that the camera causes, such as a pan, a roll or a zoom.
#pragma once

#include <array>

#include "maps/motion/optical_flow.h"

namespace bokeh {

// An affine flow. Positions and shifts are shares of the picture's width and height, counted from
// its centre, so that the same motion serves a grid of any size. At (u, v) the shift is
//   (x[0] + x[1] u + x[2] v,  y[0] + y[1] u + y[2] v)
struct CameraMotion {
  std::array<double, 3> x = {};
  std::array<double, 3> y = {};

  bool operator==(const CameraMotion&) const = default;
  bool is_still() const { return *this == CameraMotion{}; }

  // This motion, followed by `next` from where this one leads.
  CameraMotion then(const CameraMotion& next) const;

  // Writes the motion out as the flow of each pixel of an image of this size.
  void draw(Size size, Flow& flow) const;
};

// Fits the motion that most of the textured patches agree on. `image` is the size that the patches
// were matched at. `subject` is a matte of any size, or empty. Patches on it are left out, because
// a person who fills the picture would otherwise be taken for the scene.
CameraMotion fit_camera_motion(const PatchGrid& patches, Size image, const FloatImage& subject);

}  // namespace bokeh
