// Row operations that make a scene at half size, and lay what is in focus back in at full size.
#pragma once

#include "depth/layer_ops.h"
#include "depth/sheet_ops.h"

namespace bokeh {

// What a map holds under the tent of a half-size sample.
enum Moment { kMean, kHighest, kLowest, kMoments };

struct HalfSplit {
  int channels;
  bool has_weight;  // after the light, which is times it
  Ladder ladder;
};

struct Flatten {
  int channels;
  Span layers;  // those that the sheets are there for
};

struct LayIn {
  int channels;
  float white;
  Ladder ladder;
  float first_radius;
};

// The channels after the light, in what lay_in_sharp() gives: the share of the source's codes, that
// of its grain, and the share for which the half-size picture will do.
enum Share { kOfSource, kOfGrain, kOfHalfSize, kShares };

struct DraftOps {
  HalvingOp<NoParams> halve_map;  // out: the Moments
  WindowOp<NoParams> spread_map;  // the same from a map that is at half size, a sample around
  // in: the Moments and the half-size light, two samples around. out: a scene of two sheets.
  WindowOp<HalfSplit> split_halved;
  // in: the foreground and the backdrop, which may be missing; the unblurred sheets. out: the
  // light.
  PixelOp<Flatten> flatten;
  // in: the map and the light, two pixels around; the foreground and the backdrop at full size,
  // either of which may be missing. out: the light, and its Shares.
  WindowOp<LayIn> lay_in_sharp;
};

const DraftOps& draft_ops(Target target);

}  // namespace bokeh
