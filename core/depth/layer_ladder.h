#pragma once

#include <array>

#include "blur/blur_plan.h"
#include "depth/depth_ops.h"

namespace bokeh {

// The radii of the depth layers: a pixel apart at first, then a fixed ratio apart. They stay put
// while focus and radius move, and pixels slide between them, so nothing pops. Only the top one
// follows the radius, so that the farthest lights are one crisp disc.
class LayerLadder {
 public:
  static constexpr int kMaxLayer = 63;

  LayerLadder(double radius, Quality quality);

  int top_layer() const { return top_; }

  // The same on both sides of focus.
  double radius(int layer) const { return radii_[layer < 0 ? -layer : layer]; }

  // The last layer in which a pixel with this share of the radius can have any cover.
  int last_layer_for(double share) const;

  DepthScale scale(double focus, double range) const;

 private:
  int layers_per_doubling_;
  int even_layers_;
  int top_ = 0;
  std::array<double, kMaxLayer + 1> radii_{};
};

}  // namespace bokeh
