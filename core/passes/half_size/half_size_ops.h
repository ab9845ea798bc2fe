// Row operations that prepare a picture for a depth blur at half size, and afterwards put what is
// in focus back in at full size. They use these terms from passes/depth:
//
// - A layer is everything that is blurred by one radius. Layer 0 is in focus, and positive layers
//   are in front of it. A Ladder converts a depth value to a fractional layer number.
// - A sheet is an image of linear light premultiplied by coverage, then that coverage, and then
//   the layer. A sample on a depth edge has one surface in a front sheet and one in a back sheet.
// - A composite is a stack of blurred layers: premultiplied light, and then transmittance
//   (1 - alpha).
#pragma once

#include "passes/depth/layer_ops.h"
#include "passes/depth/sheet_ops.h"

namespace bokeh {

// Statistics of the depth values under the tent filter of one downsampled sample: their weighted
// mean, their greatest (nearest) and their least (farthest).
enum DepthStat { kMean, kHighest, kLowest, kDepthStats };

struct HalfSplit {
  int channels;                 // of light
  bool has_weight;              // whether the light is weighted, as by RowOps::weigh
  bool unmixes_beside_subject;  // see Subject::unmixes_beside
  Ladder ladder;
};

struct Flatten {
  int channels;  // of light
  Span layers;   // the unblurred sheets are valid only where their layer is among these
};

struct CompositeSharp {
  int channels;  // of light
  float white;   // the light of diffuse white
  Ladder ladder;
  float first_radius;  // of layers 1 and -1, in pixels
};

template <class T>
struct HalfSplitInputs {
  T map;    // each DepthStat
  T light;  // at half size, and perhaps weighted
};

template <class T>
struct FlattenInputs {
  T foreground;  // a composite; optional
  T backdrop;    // a composite; optional
  T sheets;      // unblurred
};

template <class T>
struct CompositeSharpInputs {
  T map;         // the depth; read two pixels to each side
  T light;       // unblurred; read one pixel to each side
  T foreground;  // a composite, upsampled to full size; optional
  T backdrop;    // a composite, upsampled to full size; optional
};

struct HalfSizeOps {
  static const HalfSizeOps& of(Target target);

  // Takes a depth map, and gives each DepthStat at half its size.
  HalvingOp<NoParams> halve_map;
  // Gives each DepthStat of a depth map that has the output's size already. It reads one sample to
  // each side.
  RowOp<NoParams, Window> spread_map;
  // Gives the front sheet, and then the back sheet, which has coverage only on depth edges. It
  // reads its inputs two samples to each side.
  RowOp<HalfSplit, HalfSplitInputs<Window>> split_halved;
  // Composites the foreground over the backdrop (the layers behind the focus), and divides by their
  // joint coverage. That gives the light of everything but the layer in focus, at the sheets' size.
  RowOp<Flatten, FlattenInputs<Row>> flatten;
  // Composites the foreground, the pixels in focus and the backdrop, at full size. Gives the light,
  // and then kOfSource, kOfGrain and kOfHalfSize (see passes/shares.h).
  RowOp<CompositeSharp, CompositeSharpInputs<Window>> composite_sharp;
};

}  // namespace bokeh
