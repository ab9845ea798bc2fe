// Every vectorised operation, as a table for one instruction set.
//
// Each does the same IEEE operations on a pixel in the same order whatever the vector width, so
// all targets with fused multiply-add give the same bits. Unless it says otherwise, an operation
// takes a count that is a multiple of kBlock and may use the kSlack around its rows.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "colour/light_params.h"
#include "depth/depth_params.h"
#include "kernels/taps.h"
#include "rows/row.h"
#include "samples/sample_format.h"

namespace bokeh {

// in: from, to.
struct CrossFade {
  int channels;
  float share;
};

// weigh: from a weight and some channels, to those channels times the weight and then the weight.
// unweigh: back again.
struct Weigh {
  int channels;
  float least_weight;
};

// in: the result, the source, and optionally the share of the source to keep.
struct KeepSource {
  int channels;
  float least_share;
};

// in: colour blurred on a coarse grid, and its luminance blurred on the full one.
struct Detail {
  float share;
};

struct NoParams {};

// The scratch of a convolution: for each horizontal tap, a short ring of partial sums.
struct PartialSums {
  Row rings;
  int period = 0;  // a power of two

  static constexpr int kWidestStep = 2 * kBlock;
};

struct RowOps {
  const char* name;

  // samples/: exactly `count` samples, `step` apart, are touched.
  void (*read_samples)(const SampleFormat& format, const std::byte* in, float* out, int count);
  void (*write_samples)(const SampleFormat& format, const float* in, std::byte* out, int count);

  // rows/
  void (*lerp)(const float* from, const float* to, float share, float* out, int count);
  void (*sum_rows)(std::array<const float*, 4> in, std::array<float, 4> weight, float* out,
                   int count);
  void (*halve)(const float* in, std::array<float, 4> weight, float* out, int count);
  void (*twice)(const float* in, std::array<float, 2> leaning, float* out, int count);
  void (*largest)(std::span<const float* const> in, float* out, int count);
  void (*least_of_block)(std::span<const float* const> in, int width, float* out, int count);
  PixelOp<CrossFade> cross_fade;
  PixelOp<Weigh> weigh;
  PixelOp<Weigh> unweigh;
  PixelOp<KeepSource> keep_source;

  // colour/
  PixelOp<LightParams> to_light;
  PixelOp<LightParams> to_signal;
  PixelOp<NoParams> luminance;
  PixelOp<Detail> add_detail;

  // convolution/: `in` has 2 reach_y + 1 rows, each at the column of `out`.
  void (*convolve)(const Taps& taps, const float* const* in, PartialSums sums, float* out,
                   int count);

  // depth/
  PixelOp<MapLevel> map_level;
  PixelOp<Channels> weigh_background;
  PixelOp<Channels> compose_matte;
  PixelOp<DepthScale> depth_to_layer;
  PixelOp<Channels> describe_scene;
  PixelOp<LayerParams> cut_layer;
  PixelOp<LayerParams> compose_layer;  // updates `out`
  PixelOp<Channels> finish_layers;
};

// The best table that the CPU has, up to a BOKEH_SIMD_* limit.
const RowOps& row_ops(int simd_limit);

}  // namespace bokeh
