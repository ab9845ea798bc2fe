// Parameters of the row operations behind mattes and depth. C stands for the channels of light.
#pragma once

#include <cstdint>

#include "convolution/convolve.h"

namespace bokeh {

// in: depth. out: the pixel's layer, which is fractional, 0 in focus and positive in front.
struct DepthScale {
  float focus;
  float range;
  float radius;
  float even_layers;          // up to here a layer's number is its radius
  float layers_per_doubling;  // beyond
  float top_layer;            // which has exactly `radius`
  float radius_below_top;
};

// cut_layer:     in: the scene.    out: the layer: C times its cover, its cover, the cover of it
//                                  and all behind it, and in front of focus the C of what is
//                                  behind.
// compose_layer: in: that blurred. Updates the composite: C, cover, how much has spilt on it.
struct LayerParams {
  int channels;
  int layer;

  int layer_channels() const { return (layer > 0 ? 2 * channels : channels) + 2; }
};

// Of a mark's 32 bits, the first and last take all the layers beyond these.
inline constexpr int kLayersInMark = 30;

// The layers from `first_layer` outwards, which are blurred enough to be cut on a halved grid.
// take_side:   in: the scene, or a side behind focus. out: C and the layer times their weight in
//              this side, the weight, and in front of focus the C of all the rest.
// settle_side: in: that reduced. out: the same with C and the layer divided by the weight again.
// cut_side:    in: that.         out: as cut_layer.
struct Side {
  int channels;
  int first_layer;

  int side_channels() const { return LayerParams{channels, first_layer}.layer_channels(); }
};

struct DepthOps {
  PixelOp<DepthScale> depth_to_layer;
  PixelOp<Channels> describe_scene;
  PixelOp<LayerParams> cut_layer;
  PixelOp<Side> take_side;
  PixelOp<Side> settle_side;
  PixelOp<LayerParams> cut_side;
  // Sets bit 1 + i of a pixel's mark if it has any cover in layer first_layer + i.
  void (*mark_layers)(Row layer_and_weight, int first_layer, uint32_t* marks, int count);
  PixelOp<LayerParams> compose_layer;  // updates `out`
  PixelOp<Channels> finish_layers;
};

const DepthOps& depth_ops(Target target);

}  // namespace bokeh
