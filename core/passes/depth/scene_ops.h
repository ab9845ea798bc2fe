// Row operations that turn a picture and its depth map into sheets, from which layers are then cut.
// The depth blur uses these terms throughout:
//
// - A layer is the part of the picture that is blurred by one radius. Layer 0 is in focus, positive
//   layers are in front of it and negative ones behind. A pixel's layer number is fractional: 2.25
//   puts three quarters of the pixel in layer 2 and a quarter in layer 3.
// - A sheet is an image with one surface per pixel. It has C channels of linear light premultiplied
//   by coverage, then the coverage (0 to 1), then the layer number. C counts the picture's colours
//   and any alpha. Where coverage is 0, the other channels may hold anything.
// - A scene has a front sheet, and may have a back sheet. The back sheet holds the farther surface
//   of pixels on a depth edge, which show two surfaces.
// - A grid is a downsampled copy of the picture, and its level is the number of halvings. Level 0
//   is full size. Layers with large radii are blurred on coarse grids.
// - A cell is a block of 4x4 samples, and a mark is one bit about a cell, used to skip work.
#pragma once

#include "maps/map_ops.h"
#include "passes/depth/tuning.h"
#include "rows/row_ops.h"

namespace bokeh {

// A side of the plane of focus.
enum class Side { behind, in_front };

constexpr size_t index_of(Side side) { return static_cast<size_t>(side); }

// The indices of a sheet's coverage and layer channels, and its number of channels. A scene's back
// sheet follows its front sheet in the same Port.
constexpr int coverage_channel(int light_channels) { return light_channels; }
constexpr int layer_channel(int light_channels) { return light_channels + 1; }
constexpr int sheet_channels(int light_channels) { return light_channels + 2; }

// The part of a Ladder that differs between the two sides of the focus. A side's last layer usually
// has the side's largest radius rather than a regularly spaced one, so the step up to it is
// separate.
struct LadderEnd {
  float scale;            // radius per unit of the map's value
  float layer;            // the last layer's number, without its sign
  float radius_before;    // the radius of the layer before the last
  float layers_per_unit;  // 1 / (the last layer's radius - radius_before)
  bool operator==(const LadderEnd&) const = default;
};

// The mapping from a depth map's value to a layer number. The value gives a radius as in Focus, and
// the radius is then located in the sequence of the layers' radii. All radii here are in units of
// the first layer's radius.
struct Ladder {
  float sharpest;
  float sharp_within;
  // Up to this layer, a layer's number equals its radius. After it, each doubling of the radius
  // adds this many layers.
  float layers_per_doubling;
  // A difference in layers between neighbours. Up to this it counts as a slope, and from twice this
  // fully as a depth edge.
  float least_step;
  LadderEnd behind;
  LadderEnd in_front;
  bool operator==(const Ladder&) const = default;

  // A lower bound on the difference in the map's value that can make a difference of `layers`. The
  // layer number changes at most twice as fast as the radius, except in the step to a side's last
  // layer.
  float least_value_for(float layers) const {
    return layers /
           (2 * behind.scale * std::max({1.0F, behind.layers_per_unit, in_front.layers_per_unit}));
  }
};

// The marks that say what a cell of the depth map may contain:
// - kFine: layers that are blurred at full size.
// - kUpToCoarse: layers that are blurred at full size or at the first coarse level.
// - kEdge: a depth edge, in this cell or one next to it.
// - kForegroundEdge: such an edge whose nearer surface is in front of the focus.
// - From kFirstOfSides on: layers on coarse grids, by side and level. See side_mark().
enum DepthMark { kFine, kUpToCoarse, kEdge, kForegroundEdge, kFirstOfSides };
inline constexpr int kLastMarkedLevel = 2;
inline constexpr int kDepthMarks = kFirstOfSides + 2 * kLastMarkedLevel;

// With a matte, cells deep inside the subject have no DepthMark, and there are five more marks:
// - kOverSubject: a layer near enough to spread over the subject.
// - kOverButBehindSubject: a surface in such a layer that is no nearer than the subject itself.
// - kOutline: the subject's outline.
// - kSubject: any of the subject.
// - kBackground: any background, in this cell or one next to it.
enum SubjectMark {
  kOverSubject = kDepthMarks,
  kOverButBehindSubject,
  kOutline,
  kSubject,
  kBackground,
  kDepthAndSubjectMarks
};

// The mark for cells that have layers of `side` on the given coarse level or a coarser one. `level`
// counts the coarse levels in use, from 1. Those after kLastMarkedLevel share its mark.
constexpr int side_mark(Side side, int level) {
  return kFirstOfSides + 2 * (std::min(level, kLastMarkedLevel) - 1) + static_cast<int>(side);
}

// The parameters of SceneOps::mark_cells.
struct DepthMarks {
  Ladder ladder;
  // The layers at full size, and the layers up to and including the first coarse level.
  std::array<Span, kLastMarkedLevel> up_to_level;
  int first_over_subject;  // the first layer that gets kOverSubject
  float subject_depth;     // the subject's value in the depth map
  // Whether the map is upsampled, so that a cell's pixels also depend on neighbouring cells.
  bool is_enlarged;
  bool operator==(const DepthMarks&) const = default;
};

// The channels that find_edges() gives:
// - kClearOfFarther: 1 if no farther surface is next to the pixel, falling to 0 on a depth edge.
// - kClearOfNearer: the same for a nearer surface.
// - kNearestLayer: the layer of the nearer surface. It is undefined where both others are 1.
enum EdgeChannel { kClearOfFarther, kClearOfNearer, kNearestLayer, kEdgeChannels };

// The parameters of SceneOps::split_surfaces.
struct Split {
  int channels;       // of light
  float white;        // the linear light of white
  int colour_bleed;   // as in Input
  int neighbourhood;  // as in Fineness
  Span layers;        // an edge is split only if one of its surfaces lies among these
};

template <class T>
struct SplitInputs {
  T edges;   // each EdgeChannel
  T layers;  // the layer number
  T light;   // linear
};

struct SceneOps {
  static const SceneOps& of(Target target);

  // Takes a depth map's value, and gives its fractional layer number.
  RowOp<Ladder> layer_of_value;
  // Takes each Extreme of the cells of the depth map, and of any matte. Gives a channel for each
  // DepthMark, and with a matte for each SubjectMark too. It is above 0 where the cell has the
  // mark.
  RowOp<DepthMarks, MarkInputs<Window>> mark_cells;
  // Finds depth edges. Takes layer numbers, two pixels to each side, and gives each EdgeChannel.
  RowOp<Ladder, Window> find_edges;
  // Splits each pixel on a depth edge into its two surfaces. Other pixels go to the front sheet
  // alone. Reads its inputs four pixels to each side, and gives the front sheet and then the back
  // sheet. A pixel that may be contaminated by a nearer object's colour gets a reduced coverage.
  RowOp<Split, SplitInputs<Window>> split_surfaces;
};

}  // namespace bokeh
