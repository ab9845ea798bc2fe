// General row operations: resampling, morphology and mixing. They work on channels of any meaning.
#pragma once

#include <array>
#include <span>

#include "base/simd_target.h"
#include "rows/row.h"

namespace bokeh {

// The weights of fine samples 2i - 1 to 2i + 2 in coarse sample i.
using Tent = std::array<float, 4>;

// The weights for upsampling by two. Fine sample 2i is coarse sample i mixed with i - 1 by weight
// [0], and fine sample 2i + 1 is coarse sample i mixed with i + 1 by weight [1].
using Leanings = std::array<float, 2>;

// Reduces each block of `width` columns of the rows `in` to one value, and gives `count` values.
using BlockOp = void (*)(std::span<const float* const> in, int width, float* out, int count);

struct Mix {
  int channels;
  float share;  // the blend weight, or the scale factor
};

template <class T>
struct CrossFadeInputs {
  T from;
  T to;
};

template <class T>
struct AddScaledInputs {
  T scaled;
  T whole;
};

// Weighted values are some channels that have been multiplied by a weight, followed by that weight.
// These give the index of the weight's channel, and the number of all the channels.
constexpr int weight_channel(int value_channels) { return value_channels; }
constexpr int weighted_channels(int value_channels) { return value_channels + 1; }

struct Weigh {
  int channels;        // not counting the weight
  float least_weight;  // weights are raised to at least this
};

template <class T>
struct WeighInputs {
  T weight;
  T values;
};

struct Dilate {
  int channels;
  int reach;  // 1 or 2
};

// The table of these operations for one SIMD target. `count` is the number of output samples.
struct RowOps {
  static const RowOps& of(Target target);

  // Gives from + share * (to - from), for one channel.
  void (*lerp)(const float* from, const float* to, float share, float* out, int count);
  // Downsamples one channel. It sums four rows with the weights `down`. Unless `across` is null, it
  // then halves the width with those weights.
  void (*reduce)(std::array<const float*, 4> in, Tent down, const Tent* across, float* out,
                 int count);
  // Upsamples one channel. It computes near + share * (far - near), and then doubles the width.
  void (*enlarge)(const float* near, const float* far, float share, Leanings leaning, float* out,
                  int count);
  // Gives each channel's maximum over the square that reaches `reach` pixels to each side.
  RowOp<Dilate, Window> dilate;
  // Gives the maximum of three rows, or the minimum if `least` is set. `out` may be one of them.
  void (*extreme_of)(bool least, std::array<const float*, 3> in, float* out, int count);
  // Gives the mean of each block, which must be two columns wide and one or two rows high.
  BlockOp mean_of_block;
  // Downsamples by taking the minimum of each block of pixels. A block is as high as the number of
  // rows given, and 1, 2 or 4 columns wide.
  BlockOp min_of_block;
  // Gives from + share * (to - from).
  RowOp<Mix, CrossFadeInputs<Row>> cross_fade;
  // Gives whole + share * scaled.
  RowOp<Mix, AddScaledInputs<Row>> add_scaled;
  // Premultiplies: gives each channel of `values` times the weight, and then the weight itself.
  // Such weighted channels can be blurred or resampled, and then normalised by unweigh.
  RowOp<Weigh, WeighInputs<Row>> weigh;
  // Takes weighted channels followed by their weight, and gives the channels divided by the weight.
  RowOp<Weigh> unweigh;
};

}  // namespace bokeh
