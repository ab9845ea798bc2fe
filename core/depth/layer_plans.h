#pragma once

#include <array>

#include "depth/focus.h"
#include "depth/layer_ladder.h"

namespace bokeh {

// The layers that a focus allows, and how each is blurred. Negative layers are behind focus.
class LayerPlans {
 public:
  void update(Lens& lens, const DepthTask& job);

  Span layers() const { return layers_; }
  const DepthScale& scale() const { return scale_; }
  const BlurPlan& of(int layer) const { return plans_[layer + LayerLadder::kMaxLayer]; }

  // A layer is cut on the grid that it is blurred on, but in front of focus at level 1 at most.
  // Behind focus it is composed there too, and in front at full size.
  int cut_level(int layer) const;
  int composed_level(int layer) const { return layer < 0 ? cut_level(layer) : 0; }

  // The layers behind focus that are cut at a level above 0, and the same in front at level 1.
  Span behind_at(int level) const;
  Span halved_in_front() const;

  // The grids are the same for all layers.
  GridStep step(int level) const { return widest().step(level); }
  Rect at_level(int level, Rect pixels) const;
  Rect in_pixels(int level, Rect samples) const;

 private:
  const BlurPlan& widest() const { return of(layers_.begin < 0 ? layers_.begin : layers_.end - 1); }

  Span layers_;
  DepthScale scale_{};
  std::array<BlurPlan, 2 * LayerLadder::kMaxLayer + 1> plans_;
};

}  // namespace bokeh
