// Parameters of the row operations behind mattes and depth. C stands for the channels of light.
#pragma once

namespace bokeh {

// A blurred weight below this is too near the kernel's ripple to divide by.
inline constexpr float kLeastCover = 0.004F;

// in: the first component, the other two of RGB, alpha. out: brightness from 0 to 1.
struct MapLevel {
  bool invert;
};

// background_weight: in: dilated matte.                out: the weight.
// compose_matte:     in: C times the weight and then the weight, blurred; light; matte.
//                                                      out: C, the share of the source kept.
// subject_cover:     in: the blurred weight, matte.    out: the matte, raised where there is no
//                                                      background to show.
// describe_scene:    in: dilated layer, layer, light.  out: the scene: C, layer, trust.
// finish_layers:     in: the composite, the scene.     out: C, the share of the source kept.
struct Channels {
  int count;
};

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

}  // namespace bokeh
