#include "depth/layer_ladder.h"

#include <algorithm>
#include <numbers>

#include "base/portable_math.h"

namespace bokeh {

// Neighbouring discs are 10%, 19% or 26% apart, about the width of a rim at that quality.
LayerLadder::LayerLadder(double radius, Quality quality)
    : layers_per_doubling_(quality == Quality::exact    ? 7
                           : quality == Quality::normal ? 4
                                                        : 3),
      even_layers_(layers_per_doubling_ + 1) {
  // A layer within a thousandth of the top would leave float no room between the two.
  while (radii_[top_] < 0.999 * radius) {
    ++top_;
    const double doublings = static_cast<double>(top_ - even_layers_) / layers_per_doubling_;
    radii_[top_] =
        top_ <= even_layers_ ? top_ : even_layers_ * portable_exp(doublings * std::numbers::ln2);
  }
  radii_[top_] = radius;
}

int LayerLadder::last_layer_for(double share) const {
  int layer = 0;
  while (layer < top_ && radii_[layer] < share * radii_[top_]) ++layer;
  return layer;
}

DepthScale LayerLadder::scale(double focus, double range) const {
  return {.focus = static_cast<float>(focus),
          .range = static_cast<float>(range),
          .radius = static_cast<float>(radii_[top_]),
          .even_layers = static_cast<float>(even_layers_),
          .layers_per_doubling = static_cast<float>(layers_per_doubling_),
          .top_layer = static_cast<float>(top_),
          .radius_below_top = static_cast<float>(radii_[top_ - 1])};
}

}  // namespace bokeh
