// The vectorised inner loops of optical flow: matching one patch, blending patches into a dense
// flow, and warping an image.
#pragma once

#include <cstddef>
#include <span>

#include "base/geometry.h"
#include "base/simd_target.h"

namespace bokeh {

// A displacement in pixels.
struct Shift {
  float x = 0;
  float y = 0;
  bool operator==(const Shift&) const = default;
};

// Patches are squares of kPatchSide pixels that start every kPatchStep pixels, so that each pixel
// lies in four of them. Patch i along an axis starts at pixel patch_start(i).
inline constexpr int kPatchSide = 8;
inline constexpr int kPatchStep = kPatchSide / 2;
constexpr int patch_start(int index) { return (index - 1) * kPatchStep; }

// The result of matching one patch of the first image in the second.
struct Patch {
  Shift shift;  // from the patch to its match in the other image

  // The mean squared gradient in the patch's weakest direction. A flat area or a straight edge has
  // almost none, and its shift is then uncertain.
  float texture = 0;
};

// Two grey images of the same size. Both can be read for kMargin pixels beyond each side.
struct ImagePair {
  static constexpr int kMargin = 16;

  const float* from = nullptr;  // pixel (0, 0) of the image that the patches are taken from
  const float* to = nullptr;    // the same of the image in which they are looked for
  ptrdiff_t stride = 0;         // floats from one row to the next
  Size size;
};

// The sums of a weighted mean of shifts, for one row of pixels. Index 0 is column patch_start(0).
struct ShiftSums {
  float* x;
  float* y;
  float* weight;
};

struct FlowOps {
  static const FlowOps& of(Target target);

  // Finds where the patch whose top left pixel is (x, y) has gone. The search starts from the best
  // of the `guesses`.
  Patch (*match_patch)(const ImagePair& images, int x, int y, std::span<const Shift> guesses);

  // Adds the shifts of one row of patches to the sums of pixel row y. At each pixel, a shift has
  // the more weight the better it matches that pixel.
  void (*add_shifts)(const ImagePair& images, int y, std::span<const Patch> patches,
                     ShiftSums sums);

  // Fills row y of a warped image: out[x] = image(x + shift_x[x], y + shift_y[x]). It interpolates
  // bilinearly, and repeats the image's outermost pixels. The image's rows have no gaps.
  void (*warp_row)(const float* image, Size size, int y, const float* shift_x, const float* shift_y,
                   float* out);
};

}  // namespace bokeh
