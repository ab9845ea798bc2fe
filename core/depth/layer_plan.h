#pragma once

#include <array>
#include <optional>

#include "blur/blur_plan.h"
#include "depth/focus.h"
#include "depth/scene_ops.h"

namespace bokeh {

// In pixels.
struct Reach {
  int x = 0;
  int y = 0;
};

// The layers that a focus allows: their radii, the grid of each, and its taps there. Layer 0 is in
// focus, and greater ones are in front.
//
// The radii are a pixel apart at first, and twice as far apart with each doubling. They stay put
// while focus moves, and pixels slide between them, so nothing pops. Only the last on each side
// follows the largest radius there, so that the farthest lights are one crisp disc.
class LayerPlan {
 public:
  static constexpr int kMaxLayer = 64;

  // With a fringe, a plan is for one of red, green and blue.
  void update(Lens& lens, const Focus& focus, const BlurRequest& request, const Fineness& fineness,
              int colour);

  std::optional<int> colour() const { return colour_; }
  const Fineness& fineness() const { return fineness_; }
  const Grids& grids() const { return grids_; }
  const Ladder& ladder() const { return ladder_; }
  const Taps& taps(int layer) const { return at(layer).taps; }

  // All the layers, those that are blurred at full size, and those of one side at a coarser level.
  Span all() const { return layers_; }
  Span fine() const { return up_to(0); }
  Span up_to(int level) const;
  Span coarse(Side side, int level) const;

  // How far these layers spread their light.
  Reach reach(Span layers) const;

  // The last level with any layer of this side.
  int coarsest(Side side) const {
    return at(side == Side::behind ? layers_.begin : layers_.end - 1).level;
  }

  bool has_foreground() const { return layers_.end > 1; }

 private:
  struct Layer {
    int level = 0;
    Taps taps;

    // What the taps were made for.
    Radii radius;
    unsigned lens_revision = 0;
    Grids grids;
  };

  const Layer& at(int layer) const { return all_[layer + kMaxLayer]; }
  LadderEnd plan_side(Lens& lens, const Focus& focus, const BlurRequest& request, Side side);

  Fineness fineness_{};
  std::optional<int> colour_;
  double stretch_ = 0;  // the discs behind focus are that much larger, and those in front smaller
  Grids grids_;
  Ladder ladder_{};
  Span layers_;
  std::array<Layer, 2 * kMaxLayer + 1> all_;
};

}  // namespace bokeh
