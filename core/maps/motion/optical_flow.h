// Dense optical flow by Dense Inverse Search (Kroeger, Timofte, Dai and Van Gool, 2016), without
// its variational refinement. Small patches are matched on a pyramid from coarse to fine, and the
// finest patches are blended into a shift for each pixel.
#pragma once

#include <vector>

#include "maps/float_image.h"
#include "maps/motion/flow_ops.h"

namespace bokeh {

// For each pixel of one image, the shift in pixels to the same point in another image.
struct Flow {
  FloatImage x;
  FloatImage y;

  Size size() const { return x.size(); }
};

// A grey image at ever smaller sizes, prepared for OpticalFlow.
class FlowPyramid {
 public:
  void build(ImageOps& ops, const FloatImage& grey);

  bool empty() const { return levels_.empty(); }
  int levels() const { return static_cast<int>(levels_.size()); }

  // The largest level, on whose grid the flow is measured. It may be smaller than `grey` was.
  const FloatImage& finest() const { return levels_.front().image; }

  // One level of this pyramid and of another of the same size. Level 0 is the finest.
  ImagePair paired_with(const FlowPyramid& to, int level) const;

 private:
  struct Level {
    FloatImage image;
    FloatImage padded;  // with ImagePair::kMargin repeated pixels on each side
  };

  std::vector<Level> levels_;
};

// The matched patches of one pyramid level, row by row.
struct PatchGrid {
  Size size;
  std::vector<Patch> patches;

  std::span<Patch> row(int y) { return std::span(patches).subspan(index_of(y), size.width); }
  std::span<const Patch> row(int y) const {
    return std::span(patches).subspan(index_of(y), size.width);
  }

  // The shift of patch (x, y), or of the nearest patch if that one is outside the grid.
  Shift shift_near(int x, int y) const {
    return row(std::clamp(y, 0, size.height - 1))[std::clamp(x, 0, size.width - 1)].shift;
  }

 private:
  size_t index_of(int y) const { return static_cast<size_t>(y) * size.width; }
};

// Measures flow, and warps images with it. The object holds only scratch memory, and its results do
// not depend on the number of threads.
class OpticalFlow {
 public:
  OpticalFlow(Target target, Scheduler& scheduler)
      : kernels_(FlowOps::of(target)),
        scheduler_(scheduler),
        ops_(target, scheduler),
        sums_(scheduler.workers()) {}

  // Gives the flow from each pixel of from.finest() to to.finest().
  void measure(const FlowPyramid& from, const FlowPyramid& to, Flow& flow);

  // The finest patches of the last measure().
  const PatchGrid& patches() const { return patches_; }

  // Stretches a flow to another grid, and scales its shifts to that grid's pixels.
  void resize(const Flow& from, Size size, Flow& to);

  // Sets to(p) = image(p + flow(p)). All three have the same size, and `to` must not be `image`.
  void warp(const FloatImage& image, const Flow& flow, FloatImage& to);

 private:
  void match_level(const ImagePair& images, bool is_coarsest);
  void blend_patches(const ImagePair& images, Flow& flow);

  const FlowOps& kernels_;
  Scheduler& scheduler_;
  ImageOps ops_;
  PatchGrid patches_;
  PatchGrid first_pass_;
  std::vector<std::vector<float>> sums_;  // a ShiftSums for each worker
};

}  // namespace bokeh
