// Row operations that turn a picture and its depth into a scene that layers can be cut from.
//
// A scene is one or two sheets. A sheet has C channels of light times its cover, that cover, and
// its layer, which is fractional. Where it has no cover its other channels may hold anything.
#pragma once

#include "depth/tuning.h"
#include "map/map_ops.h"
#include "rows/row_ops.h"

namespace bokeh {

enum class Side { behind, in_front };

constexpr size_t index_of(Side side) { return static_cast<size_t>(side); }

constexpr int sheet_channels(int light_channels) { return light_channels + 2; }

// The last layer of a side, and how radii beyond that of the one before lead up to it.
struct LadderEnd {
  float scale;  // from a difference of value to a radius
  float layer;
  float radius_before;
  float layers_per_unit;
  bool operator==(const LadderEnd&) const = default;
};

// From a map's value, through its radius as in Focus, to its layer. Radii are in units of the
// first layer's.
struct Ladder {
  float sharpest;
  float sharp_within;
  float layers_per_doubling;  // up to this many, a layer's number is its radius
  float least_step;           // in layers: less is a slope, and twice as much is wholly an edge
  LadderEnd behind;
  LadderEnd in_front;
  bool operator==(const Ladder&) const = default;

  // A smaller difference of value than this cannot make one of so many layers. Layers change at
  // most twice as fast as radii do, but for the step up to a side's last one.
  float least_value_for(float layers) const {
    return layers /
           (2 * behind.scale * std::max({1.0F, behind.layers_per_unit, in_front.layers_per_unit}));
  }
};

// What a cell of the map may have: layers at full size, those up to the first coarse level, an edge
// nearby, that of a foreground, or one side's layers from the first or the second coarse level on.
enum DepthMark { kFine, kUpToCoarse, kEdge, kForegroundEdge, kFirstOfSides };
inline constexpr int kLastMarkedLevel = 2;
inline constexpr int kDepthMarks = kFirstOfSides + 2 * kLastMarkedLevel;

// With a matte, cells deep under its subject have none of those, and there are four more: a layer
// that spills over the subject, the subject's outline, any of the subject, and any background.
enum SubjectMark {
  kOverSubject = kDepthMarks,
  kOutline,
  kSubject,
  kBackground,
  kDepthAndSubjectMarks
};

constexpr int side_mark(Side side, int level) {
  return kFirstOfSides + 2 * (std::min(level, kLastMarkedLevel) - 1) + static_cast<int>(side);
}

struct DepthMarks {
  Ladder ladder;
  std::array<Span, kLastMarkedLevel> up_to_level;  // the layers
  int first_over_subject;
  bool is_enlarged;  // so that a cell's pixels take in its neighbours' values
  bool operator==(const DepthMarks&) const = default;
};

// The channels that find_edges() makes.
enum EdgeChannel { kClearOfFarther, kClearOfNearer, kNearestLayer, kEdgeChannels };

struct Split {
  int channels;
  float white;
  int colour_bleed;
  int neighbourhood;  // as in Fineness
  Span layers;        // an edge is split only if one of its surfaces lies among these
};

struct SceneOps {
  PixelOp<Ladder> layer_of_value;
  WindowOp<DepthMarks> mark_cells;  // for a CellMarker
  // in: layers, two pixels around. out: from 0 to 1 how clear the pixel is of anything
  // farther, and of anything nearer; and unless it is clear, the layer of the nearer surface.
  WindowOp<Ladder> find_edges;
  // in: those, the layers and the light, four pixels around. out: the front sheet and the back
  // sheet.
  WindowOp<Split> split_surfaces;
};

const SceneOps& scene_ops(Target target);

}  // namespace bokeh
