// Row operations that cut layers from a scene, and compose them once they are blurred.
//
// A composite has C channels of light, and then how much of what lies behind still shows.
#pragma once

#include <cstdint>

#include "depth/scene_ops.h"

namespace bokeh {

struct LayerParams {
  int channels;
  int sheets;
  int layer;

  // Bounds how far the layer is stretched to fill a gap. Without it, the last trace of a surface in
  // a layer would be opaque, and go with a pop.
  float slack = 0;

  // C times the layer's cover, that cover, and the cover of all that the layer could hide.
  int cut_channels() const { return channels + 2; }
};

struct Finish {
  int channels;
  float white;
};

// Layers are looked for in cells of this many samples a side.
inline constexpr int kLog2Cell = 2;
inline constexpr int kCell = 1 << kLog2Cell;

// Far-apart layers share a bit, which costs time and nothing else.
constexpr uint32_t mark_of(int layer) { return 1U << (layer & 31); }

struct LayerOps {
  // Gives each cell the marks of the layers that have any cover in it.
  void (*mark_layers)(const LayerParams& params, const std::array<Row, kCell>& scene,
                      uint32_t* cells, int count);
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
  PixelOp<Channels> join_colours;
};

const LayerOps& layer_ops(Target target);

}  // namespace bokeh
