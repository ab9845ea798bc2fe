// Row operations that move or combine samples, whatever they mean.
#pragma once

#include <array>
#include <span>

#include "rows/row.h"
#include "simd/target.h"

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

struct Dilate {
  int channels;
  int reach;  // 1 or 2
};

struct RowOps {
  void (*lerp)(const float* from, const float* to, float share, float* out, int count);
  // Sums four rows, and halves the result's width unless `across` is null.
  void (*reduce)(std::array<const float*, 4> in, Tent down, const Tent* across, float* out,
                 int count);
  // Mixes two rows, and doubles the result's width.
  void (*enlarge)(const float* near, const float* far, float share, Leanings leaning, float* out,
                  int count);
  WindowOp<Dilate> dilate;  // the largest value within a square
  // out = the greatest, or with `least` the least, of the three. `out` may be one of them.
  void (*extreme_of)(bool least, std::array<const float*, 3> in, float* out, int count);
  BlockOp mean_of_block;  // two columns wide
  BlockOp least_of_block;
  PixelOp<CrossFade> cross_fade;
  PixelOp<CrossFade> add_scaled;  // the second input, and `share` of the first
  PixelOp<Weigh> weigh;
  PixelOp<Weigh> unweigh;
};

const RowOps& row_ops(Target target);

}  // namespace bokeh
