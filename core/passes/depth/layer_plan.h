// Chooses the layers of a depth blur: their radii, their grids and their kernels.
#pragma once

#include <array>
#include <optional>

#include "lens/blur_plan.h"
#include "passes/depth/focus.h"
#include "passes/depth/scene_ops.h"

namespace bokeh {

// How far something extends to each side, horizontally and vertically, in pixels.
struct Reach {
  int x = 0;
  int y = 0;
};

// The layers that a Focus calls for. Each has a radius, the level of the grid on which it is
// blurred, and its kernel taps on that grid. Layer 0 is in focus, and greater layers are nearer.
//
// The radii are evenly spaced at first, and their spacing then doubles with each doubling of the
// radius. They stay fixed while the focus moves and pixels slide between them, so nothing pops.
// Only the last layer on each side follows that side's largest radius, so that the most blurred
// lights are one crisp disc rather than a mix of two.
class LayerPlan {
 public:
  static constexpr int kMaxLayer = 64;

  // Plans the layers, and samples the taps of those that have changed. With a fringe (chromatic
  // aberration), the plan is for one `colour`: 0 for red, 1 for green or 2 for blue.
  void update(Lens& lens, const Focus& focus, const BlurRequest& request, const Fineness& fineness,
              int colour);

  // The colour that the plan is for, or nothing if there is no fringe.
  std::optional<int> colour() const { return colour_; }
  const Fineness& fineness() const { return fineness_; }
  const Grids& grids() const { return grids_; }
  const Ladder& ladder() const { return ladder_; }
  const Taps& taps(int layer) const { return at(layer).taps; }

  // Ranges of layer numbers: all layers, those blurred at full size, those blurred at `level` or
  // finer, and those of one side that are blurred at exactly `level`.
  Span all() const { return layers_; }
  Span fine() const { return up_to(0); }
  Span up_to(int level) const;
  Span coarse(Side side, int level) const;

  // How many full-size pixels these layers spread their light, including the resampling.
  Reach reach(Span layers) const;

  // The coarsest level that has any layer of this side.
  int coarsest(Side side) const {
    return at(side == Side::behind ? layers_.begin : layers_.end - 1).level;
  }

  bool has_foreground() const { return layers_.end > 1; }

 private:
  struct Layer {
    int level = 0;
    Taps taps;

    // The inputs from which the taps were sampled. The taps are reused while these are unchanged.
    Radii radius;
    unsigned lens_revision = 0;
    Grids grids;
  };

  const Layer& at(int layer) const { return all_[layer + kMaxLayer]; }
  LadderEnd plan_side(Lens& lens, const Focus& focus, const BlurRequest& request, Side side);

  Fineness fineness_{};
  std::optional<int> colour_;
  // For a fringe, radii are scaled by 1 + stretch_ behind the focus, and by 1 - stretch_ in front.
  double stretch_ = 0;
  Grids grids_;
  Ladder ladder_{};
  Span layers_;
  std::array<Layer, 2 * kMaxLayer + 1> all_;
};

}  // namespace bokeh
