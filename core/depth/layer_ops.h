// Row operations that cut layers from a scene, and compose them once they are blurred.
//
// A composite has C channels of light, and then its transmittance: how much of what
// lies behind still shows.
#pragma once

#include <cstdint>

#include "depth/scene_ops.h"
#include "rows/region.h"

namespace bokeh {

struct LayerParams {
  int channels;
  int sheets;
  int layer;
  float slack = 0;  // see tuning.h

  // C times the layer's cover, that cover, and the cover of all that the layer could hide.
  int cut_channels() const { return channels + 2; }
};

struct Finish {
  int channels;
  float white;
};

struct Join {
  int light;  // channels; if there are more, the next is the source's share
  int all;
};

// Layers that are this many apart share a kind of mark, which costs time and nothing else.
inline constexpr int kLayerMarks = 32;

struct LayerOps {
  // Gives each cell of a row a bit for every layer with any cover in it. Bit 0 is `params.layer`.
  void (*mark_layers)(const LayerParams& params, const std::array<Row, Cells::kSide>& scene,
                      uint32_t* cells, int count);
  // One bit from each of Cells::kPerWord such cells.
  uint32_t (*pack_bit)(const uint32_t* cells, int bit);
  void (*cut_layer)(const LayerParams& params, Row scene, Row out, int count);
  // Puts a blurred layer behind all that the composite has. Layer 0 also notes, in the channel
  // after the composite's, how much has spilt over it.
  void (*compose_layer)(const LayerParams& params, Row blurred, Row composite, int count);
  // in: a composite, and one that lies behind it.
  PixelOp<Channels> lay_over;
  // in: the background's composite, a Pyramid of surroundings; either may be missing. out: a
  // composite that hides everything wherever either has anything to show.
  PixelOp<Channels> make_backdrop;
  // in: the composite with its spill; the scene; perhaps the backdrop. out: C, the source's share,
  // and roughly the share of its own grain that the pixel has kept.
  PixelOp<Finish> finish;
  // in: that as green, red and blue have it. out: the same, with each colour's own.
  PixelOp<Join> join_colours;
};

const LayerOps& layer_ops(Target target);

}  // namespace bokeh
