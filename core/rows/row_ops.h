// Every vectorised operation, as a table for one instruction set.
//
// Each does the same IEEE operations on a pixel in the same order whatever the vector width, so
// all targets with fused multiply-add give the same bits. Unless it says otherwise, an operation
// takes a count that is a multiple of kBlock and may use the kSlack around its rows.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "colour/light_params.h"
#include "depth/depth_params.h"
#include "kernels/taps.h"
#include "rows/row.h"
#include "samples/sample_format.h"

namespace bokeh {

// The weights of fine samples 2i - 1 to 2i + 2 in coarse sample i.
using Tent = std::array<float, 4>;

// How far fine samples 2i and 2i + 1 lie from coarse sample i towards its neighbours.
using Leanings = std::array<float, 2>;

// Makes one value of each `width` columns of these rows.
using BlockOp = void (*)(std::span<const float* const> in, int width, float* out, int count);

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

// luminance:  in: R, G, B and perhaps a weight that they carry. out: luminance, the weight.
// add_detail: in: detail_colour, the former blurred on a coarse grid, the latter on a finer one.
struct Detail {
  bool has_weight = false;
  float share = 0;  // of the finer
};

// The scratch of a convolution: a row for each column of the kernel. It has a stretch of the
// output's columns, and the kernel's reach on each side.
struct PartialSums {
  Row rows;
  int stretch = 0;  // a multiple of 4 kBlock
};

struct RowOps {
  const char* name;

  // samples/: exactly `count` samples, `step` apart, are touched.
  void (*read_samples)(const SampleFormat& format, const std::byte* in, float* out, int count);
  void (*write_samples)(const SampleFormat& format, const float* in, std::byte* out, int count);

  // rows/
  void (*lerp)(const float* from, const float* to, float share, float* out, int count);
  // Sums four rows, and halves the result's width unless `across` is null. `phases` is scratch:
  // two channels, a block wider than `out` on each side.
  void (*reduce)(std::array<const float*, 4> in, Tent down, const Tent* across, Row phases,
                 float* out, int count);
  // Mixes two rows, and doubles the result's width.
  void (*enlarge)(const float* near, const float* far, float share, Leanings leaning, float* out,
                  int count);
  // `in` has 2 reach + 1 rows, and the reach is 1 or 2.
  void (*dilate)(const float* const* in, int reach, float* out, int count);
  BlockOp mean_of_block;  // only for 4:2:0 and 4:2:2
  BlockOp least_of_block;
  PixelOp<CrossFade> cross_fade;
  PixelOp<Weigh> weigh;
  PixelOp<Weigh> unweigh;
  PixelOp<KeepSource> keep_source;

  // colour/
  PixelOp<LightParams> to_light;
  PixelOp<LightParams> to_signal;
  // to_light between doubling chroma's width and halving the light's, of which `count` is. in:
  // luma, chroma, and optionally a weight to weigh the light by.
  void (*to_half_light)(const LightParams& params, Leanings chroma, const InputRows& in, Row out,
                        int count);
  // in: two lumas, and the second's cover. out: the share of its signal that mixes them as light.
  PixelOp<LightParams> share_of_signal;
  PixelOp<Detail> luminance;
  // in: three rows of R, G, B. out: how far red and blue exceed each unit of luminance in detail.
  void (*detail_colour)(const InputRows& in, Row out, int count);
  PixelOp<Detail> add_detail;

  // convolution/: `in` has 2 reach_y + 1 rows, each at the column of `out`.
  void (*convolve)(const Taps& taps, const float* const* in, PartialSums sums, float* out,
                   int count);

  // depth/
  PixelOp<MapLevel> map_level;
  PixelOp<Channels> background_weight;
  PixelOp<Channels> subject_cover;
  PixelOp<Channels> compose_matte;
  PixelOp<DepthScale> depth_to_layer;
  PixelOp<Channels> describe_scene;
  PixelOp<LayerParams> cut_layer;
  PixelOp<Side> take_side;
  PixelOp<Side> settle_side;
  PixelOp<LayerParams> cut_side;
  // Sets bit 1 + i of a pixel's mark if it has any cover in layer first_layer + i.
  void (*mark_layers)(Row layer_and_weight, int first_layer, uint32_t* marks, int count);
  PixelOp<LayerParams> compose_layer;  // updates `out`
  PixelOp<Channels> finish_layers;
};

// The best table that the CPU has, up to a BOKEH_SIMD_* limit.
const RowOps& row_ops(int simd_limit);

}  // namespace bokeh
