// SIMD row operations on maps. A map's value runs from 0 to 1, except in a distance map, where it
// is 1 / metres. In depth and distance maps, a larger value is nearer.
#pragma once

#include <algorithm>

#include "base/simd_target.h"
#include "rows/region.h"
#include "rows/row.h"

namespace bokeh {

// Converts the numbers in a map's image to values:
//   value = clamp((number - black) * gain, 0, 1), or 1 minus that with `invert`
struct Levels {
  float black = 0;
  float gain = 1;
  bool invert = false;
  bool operator==(const Levels&) const = default;

  float applied_to(float number) const {
    const float value = std::clamp((number - black) * gain, 0.0F, 1.0F);
    return invert ? 1 - value : value;
  }
};

// How to read the numbers in a distance map.
struct Distances {
  float unit = 1;       // metres for each unit of the numbers
  float hole_from = 0;  // numbers from here up are holes: an integer format's white, or infinity
  bool operator==(const Distances&) const = default;
};

// Tells the option `grow` which surfaces to widen: those that are blurred because they are in front
// of the focus. Greater depth values are nearer. A surface is not widened at `from`, and fully at
// `to`.
struct Foreground {
  float from;
  float to;
};

// The parameters of MapOps::steepen.
struct Steepen {
  float least_step;  // edges lower than this are left alone; full strength at twice this
  float gain;        // the factor for a value's distance from the middle of the edge
};

// The marks that a cell of a matte or an alpha plane can have (see cell_marker.h). kOpen: some
// pixel is below 1. kCovered: some pixel is above 0. kGrey: both of those are true.
enum CoverageMark { kOpen, kCovered, kGrey, kCoverageMarks };

// The channels that hold the maximum and the minimum of a block. The minimum is negated, so that
// both can be combined or dilated by taking a maximum.
enum Extreme { kMax, kNegatedMin, kExtremes };

// The channels of a map that has holes: its value premultiplied by a weight, and that weight, which
// runs from 0 in a hole to 1 where the value is known.
enum Weighted { kWeightedValue, kWeight, kWeightedChannels };

// The channels of a downsampled copy of a portrait's matte and depth map.
enum SmallPortrait { kSmallAlpha, kSmallDepth, kSmallPortraitChannels };

// The channels that guess_depth gives: the inpainted depth, and the confidence in the depth map's
// own value, from 0 to 1.
enum DepthGuess { kGuessedDepth, kTrust, kDepthGuessChannels };

template <class T>
struct BrightnessInputs {
  T first;        // grey, red or luma
  T others = {};  // green and blue; optional
  T alpha = {};   // optional
};

template <class T>
struct InpaintInputs {
  T around;  // a Pyramid's sum of the Weighted map
  T own;     // the Weighted map itself
};

// The inputs that a CellMarker gives its operation: the Extreme channels of each cell, in a window
// that reaches one cell to each side.
template <class T>
struct MarkInputs {
  T map;
  T matte = {};  // only if the marker was given a second map
};

template <class T>
struct SteepenInputs {
  T extremes;  // the Extreme channels of a wide window around each pixel
  T value;     // the map's values, in a window that reaches one pixel to each side
};

template <class T>
struct ForegroundInputs {
  T grown;  // the depth map, dilated
  T own;    // the depth map as it is
};

template <class T>
struct MatteAndDepth {
  T matte;
  T depth;
};

template <class T>
struct MendDepthInputs {
  T guess;  // the DepthGuess channels, upsampled to the depth map's size
  T depth;
};

struct MapOps {
  static const MapOps& of(Target target);

  // RowOps::lerp without fused multiply-add, so that an aperture's taps are the same on every CPU.
  void (*plain_lerp)(const float* from, const float* to, float share, float* out, int count);
  // Takes a map's samples. Gives one channel, from 0 to 1: their brightness, times alpha if that is
  // given, with the Levels applied.
  RowOp<Levels, BrightnessInputs<Row>> value_of_brightness;
  // Takes a distance map's numbers. Gives 1 / metres as the Weighted channels. A number that is not
  // above 0 and below Distances::hole_from is a hole, and gives 0 in both.
  RowOp<Distances, BrightnessInputs<Row>> value_of_distance;
  // Takes R, G and B. Gives 1 where any of them is above the parameter, and else 0.
  RowOp<float> find_labels;
  // Gives one channel, the map's value with its holes inpainted:
  //   own[kWeightedValue] + (1 - own[kWeight]) * around[kWeightedValue] / around[kWeight]
  RowOp<NoParams, InpaintInputs<Row>> inpaint_holes;

  // Gives the Extreme channels of `count` 2x2 blocks, from two rows of 2 * count samples. With
  // `of_values` the rows have one channel of values, and otherwise the Extreme channels.
  void (*extremes_of_block)(Row upper, Row lower, bool of_values, Row out, int count);
  // Takes the extremes of a matte's cells. Gives a channel for each CoverageMark, which is above 0
  // where the cell has that mark.
  RowOp<NoParams, MarkInputs<Window>> mark_coverage;
  // Gives one channel: the map's value, with soft edges sharpened into steps. The result stays
  // between the local minimum and maximum.
  RowOp<Steepen, SteepenInputs<Window>> steepen;
  // Gives one channel: the dilated depth where either input is in the foreground, and the original
  // depth elsewhere, with a linear blend over the Foreground range.
  RowOp<Foreground, ForegroundInputs<Row>> choose_foreground;

  // The next five operations are the steps of SubjectRemover, in order.
  //
  // Takes the matte's Extreme channels and the depth, both downsampled. Gives the SmallPortrait
  // channels, in which alpha is (maximum + minimum) / 2.
  RowOp<NoParams, MatteAndDepth<Row>> make_small_portrait;
  // Takes the matte's alpha. Gives a mask from 0 to 1, which is 1 where there is enough of the
  // subject to disturb the depth map.
  RowOp<NoParams> find_subject;
  // Takes find_subject's mask, dilated, and the depth. Gives the depth as the Weighted channels,
  // with weight = 1 - mask, which cuts a hole where the subject is.
  RowOp<NoParams, MatteAndDepth<Row>> trust_depth;
  // Takes trust_depth's result and its pyramid's sum. Gives the DepthGuess channels.
  RowOp<NoParams, InpaintInputs<Row>> guess_depth;
  // Gives one channel, the depth behind the subject:
  //   mix(depth, min(depth, guess[kGuessedDepth]), 1 - guess[kTrust])
  RowOp<NoParams, MendDepthInputs<Row>> mend_depth;

  // Packs Cells::kPerWord samples into a word, in which bit i is set if marks[i] is above 0.
  uint32_t (*pack_marks)(const float* marks);
};

}  // namespace bokeh
