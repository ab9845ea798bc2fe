// Row operations that cut layers from a scene's sheets (see scene_ops.h), and composite the layers
// from near to far once they are blurred.
//
// A composite is the result so far. It has C channels of premultiplied linear light, and then its
// transmittance: the fraction of what lies behind it that still shows, or 1 - alpha.
#pragma once

#include <cstdint>

#include "passes/depth/scene_ops.h"
#include "passes/shares.h"
#include "rows/region.h"

namespace bokeh {

// The index of a composite's transmittance channel, and its number of channels.
constexpr int transmittance_channel(int light_channels) { return light_channels; }
constexpr int composite_channels(int light_channels) { return light_channels + 1; }

// The index of the channel in which LayerOps::compose_layer records the spill. Only the composite
// that includes layer 0 has it.
constexpr int spill_channel(int light_channels) { return composite_channels(light_channels); }

// A layer that has been cut from the sheets has its light and its coverage where a sheet has them.
// This is the index of its last channel, `visible` (see LayerOps::cut_layer).
constexpr int visible_channel(int light_channels) { return coverage_channel(light_channels) + 1; }

// The parameters of the operations on one layer.
struct LayerParams {
  int channels;  // of light
  int sheets;    // in the scene: 1 or 2
  int layer;
  float slack = 0;  // for compose_layer(); see kSlackInFront in tuning.h

  // The number of channels that cut_layer() gives.
  int cut_channels() const { return visible_channel(channels) + 1; }
};

struct ChannelsAndWhite {
  int channels;
  float white;
};

// The parameters of LayerOps::join_colours.
struct Join {
  int light;  // the number of channels of light
  int all;    // the number of all channels; those after the light are Shares
};

// The number of bits with which a cell records its layers. Layers that are this many apart share a
// bit, which causes needless work but does not change the result.
inline constexpr int kLayerMarks = 32;

template <class T>
struct CompositeOverInputs {
  T front;  // a composite
  T back;   // a composite that lies behind it
};

template <class T>
struct BackdropInputs {
  T background;    // the composite of the layers behind the focus; optional
  T surroundings;  // inpainted light times a weight, and then the weight; optional
};

template <class T>
struct ResolveInputs {
  T composite;  // of the foreground and the full-size layers, and then the spill channel
  T scene;      // the unblurred sheets
  T backdrop;   // from make_backdrop, at full size; optional
};

template <class T>
struct JoinInputs {
  T green;
  T red;
  T blue;
};

struct LayerOps {
  static const LayerOps& of(Target target);

  // Takes the rows of sheets under one row of cells, `count` samples wide. Gives a word for each
  // cell, with bit (layer - params.layer) mod kLayerMarks set for each layer that has coverage
  // there.
  void (*mark_layers)(const LayerParams& params, const std::array<Row, Cells::kSide>& scene,
                      uint32_t* cells, int count);
  // Takes Cells::kPerWord such words, and returns a word whose bit i is bit `bit` of cells[i].
  uint32_t (*pack_bit)(const uint32_t* cells, int bit);
  // Takes the scene's sheets, and gives the layer `params.layer` ready for blurring: C channels of
  // premultiplied light, the layer's coverage, and `visible`, which is the coverage of this layer
  // and everything behind it.
  void (*cut_layer)(const LayerParams& params, Row scene, Row out, int count);
  // Takes a layer from cut_layer() after its blur, and adds it in place behind everything in
  // `composite`. Layer 0 also writes the spill channel, which follows the transmittance. Spill is
  // the largest of the nearer layers' alpha and light, or 1 where layer 0 has no coverage.
  void (*compose_layer)(const LayerParams& params, Row blurred, Row composite, int count);
  // Gives the composite of `front` over `back`:
  //   light = front light + front transmittance * back light
  //   transmittance = front transmittance * back transmittance
  RowOp<Channels, CompositeOverInputs<Row>> composite_over;
  // Gives the backdrop: the background, mixed with the inpainted surroundings where its coverage is
  // low, and divided by the total coverage. It is an opaque composite wherever either input has
  // anything to show.
  RowOp<Channels, BackdropInputs<Row>> make_backdrop;
  // Composites `composite` over the backdrop, and divides by the total coverage. Gives the
  // picture's final light, and then the Shares kOfSource and kOfGrain.
  RowOp<ChannelsAndWhite, ResolveInputs<Row>> resolve;
  // Each input is light that was blurred with one colour's radii, perhaps followed by Shares. Gives
  // the same channels, with each colour from its own input. kOfSource is the least of the three,
  // and all other channels come from green.
  RowOp<Join, JoinInputs<Row>> join_colours;
};

}  // namespace bokeh
