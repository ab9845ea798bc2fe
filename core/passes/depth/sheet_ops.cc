// The SIMD implementation of SheetOps. Highway compiles this file once for each instruction set.
#include "passes/depth/sheet_ops.h"

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "passes/depth/sheet_ops.cc"
#include <hwy/foreach_target.h>

#include "passes/depth/packing-inl.h"
#include "picture/luminance-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

// Downsamples horizontally with a [1 3 3 1] / 8 tent filter, or only copies if `across` is false.
// column(x) gives kSums channels at input column x, already filtered vertically.
template <size_t kSums, class Column>
HWY_INLINE void halve(bool across, const Column& column, Row out, int count) {
  for (int x = 0; !across && x < count; x += kLanes) store_pixel(column(x), out, x);
  // Input pixels 2i + 1 and 2i + 2 lie between output samples i and i + 1, and contribute to both.
  // `carry` passes the contribution to sample i + 1 on from one vector to the next.
  Pixel<kSums> carry = zeros<kSums>();
  for (ptrdiff_t x = -kLanes; across && count > 0 && x < count; x += kLanes) {
    Pixel<kSums> low = column(2 * x + 1);
    const Pixel<kSums> high = column(2 * x + 1 + kLanes);
#pragma GCC unroll 6
    for (size_t c = 0; c < kSums; ++c) {
      const auto [left, right] = phases_of(low[c], high[c]);
      const Vec to_next = hn::MulAdd(right, splat(3), left);
      low[c] = (hn::MulAdd(left, splat(3), right) + slide_up(carry[c], to_next)) * splat(0.125F);
      carry[c] = to_next;
    }
    if (x >= 0) store_pixel(low, out, x);
  }
}

// The vertical filter of halve_coarse_part. For a column, it gives the weighted sum over four rows
// and both sheets of the part that CoarsePart selects.
template <size_t kChannels>
class SumOfCoarsePart {
 public:
  using Sums = Pixel<sheet_channels(kChannels)>;

  HWY_INLINE SumOfCoarsePart(const CoarsePart& params, const Halving& in)
      : in_(in),
        has_back_(params.sheets > 1),
        away_(splat(params.first > 0 ? 1 : -1)),
        before_first_(splat(static_cast<float>(1 - std::abs(params.first)))) {}

  HWY_INLINE Sums operator()(ptrdiff_t x) const {
    Sums sum = zeros<sheet_channels(kChannels)>();
    Vec back_coverage = splat(0);
#pragma GCC unroll 4
    for (size_t j = 0; j < in_.rows.size(); ++j) {
      add(sum, load_covered(in_.rows[j], x), in_.down[j]);
      if (has_back_)
        back_coverage = hn::Max(load(in_.rows[j][kBack + kCoverage] + x), back_coverage);
    }
    if (!any(back_coverage > splat(0))) return sum;
    for (size_t j = 0; j < in_.rows.size(); ++j)
      add(sum, load_covered(in_.rows[j].from_channel(kBack), x), in_.down[j]);
    return sum;
  }

 private:
  static constexpr int kCoverage = coverage_channel(kChannels);
  static constexpr int kLayer = layer_channel(kChannels);
  static constexpr int kBack = sheet_channels(kChannels);

  // Loads a sheet's channels, with zeros where it has no coverage.
  static HWY_INLINE Sums load_covered(Row row, ptrdiff_t x) {
    Sums sheet = load_pixel<sheet_channels(kChannels)>(row, x);
    const Mask is_there = sheet[kCoverage] > splat(0);
    for (Vec& channel : sheet) channel = hn::IfThenElseZero(is_there, channel);
    return sheet;
  }

  HWY_INLINE void add(Sums& sum, const Sums& sheet, float weight) const {
    // `past` is 0 at the layer before `first` and 1 at `first`. A surface between those two is
    // selected in part, and the finer grid has the rest.
    const Vec past = hn::MulAdd(sheet[kLayer], away_, before_first_);
    const Vec whole = clamp01(past);
    const Vec share = whole * splat(weight);
#pragma GCC unroll 5
    for (size_t c = 0; c <= kCoverage; ++c) sum[c] = hn::MulAdd(sheet[c], share, sum[c]);
    sum[kLayer] = hn::MulAdd(sheet[kCoverage] * share, past - whole, sum[kLayer]);
  }

  Halving in_;
  bool has_back_;
  Vec away_;
  Vec before_first_;
};

template <size_t kChannels>
void halve_coarse_part_of(const CoarsePart& params, const Halving& in, Row out, int count) {
  halve<sheet_channels(kChannels)>(in.across, SumOfCoarsePart<kChannels>(params, in), out, count);
}

void halve_coarse_part(const CoarsePart& params, const Halving& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(halve_coarse_part_of, params.channels)(params, in, out, count);
}

template <size_t kChannels>
void pack_of(Row sheet, Row out, int count) {
  constexpr int kCoverage = coverage_channel(kChannels);
  constexpr int kLayer = layer_channel(kChannels);
  constexpr int kCoverageWord = packed_channels(kChannels) - 1;
  for (int x = 0; x < count; x += kLanes) {
    const Vec coverage = load(sheet[kCoverage] + x);
    if (!any(coverage > splat(0))) {
      store(splat(0), out[kCoverageWord] + x);
      continue;
    }
    const Pixel<kChannels> light = load_pixel<kChannels>(sheet, x);
    if constexpr (kChannels < 3) {
      store_pixel(light, out, x);
    } else {
      store_pixel(PackedColour::pack(light[0], light[1], light[2]), out, x);
      if constexpr (kChannels > 3) store(light[3], out[2] + x);
    }
    store(PackedCoverageAndLayer::pack(coverage, load(sheet[kLayer] + x) / coverage),
          out[kCoverageWord] + x);
  }
}

void pack(const CoarsePart& params, const Row& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(pack_of, params.channels)(in, out, count);
}

template <size_t kChannels>
void unpack_of(int first, Row packed, Row out, int count) {
  constexpr int kCoverage = coverage_channel(kChannels);
  constexpr int kLayer = layer_channel(kChannels);
  constexpr int kCoverageWord = packed_channels(kChannels) - 1;
  const Vec step = splat(first > 0 ? 1 : -1);
  const Vec origin = splat(static_cast<float>(first));
  for (int x = 0; x < count; x += kLanes) {
    const Vec word = load(packed[kCoverageWord] + x);
    const Mask is_there = PackedCoverageAndLayer::is_there(word);
    store(hn::IfThenElseZero(is_there, PackedCoverageAndLayer::coverage(word)), out[kCoverage] + x);
    if (!any(is_there)) continue;
    Pixel<kChannels> light;
    if constexpr (kChannels < 3) {
      light = load_pixel<kChannels>(packed, x);
    } else {
      const Pixel<3> colour = PackedColour::unpack(load(packed[0] + x), load(packed[1] + x));
      for (size_t c = 0; c < kChannels; ++c) light[c] = c < 3 ? colour[c] : load(packed[2] + x);
    }
    store_pixel(light, out, x);
    store(hn::MulAdd(PackedCoverageAndLayer::layers(word), step, origin), out[kLayer] + x);
  }
}

void unpack(const CoarsePart& params, const Row& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(unpack_of, params.channels)(params.first, in, out, count);
}

template <size_t kChannels>
void halve_surroundings_of(const Surroundings& params, const Halving& in, Row out, int count) {
  constexpr int kCoverage = coverage_channel(kChannels);
  constexpr int kLayer = layer_channel(kChannels);
  const float white = params.white;
  const auto add = [&](Pixel<weighted_channels(kChannels)>& sum, Row front, ptrdiff_t x,
                       Vec weight) HWY_ATTR {
    const Row back = front.from_channel(sheet_channels(kChannels));
    const Vec coverage = load(back[kCoverage] + x);
    const Vec near = load(front[kLayer] + x);
    const Mask is_there = hn::And(coverage > splat(1e-6F), near > splat(0));
    if (!any(is_there)) return;
    const Vec uncovered = splat(1) - load(front[kCoverage] + x);
    const Pixel<kChannels> light =
        times(load_pixel<kChannels>(back, x), hn::IfThenElseZero(is_there, splat(1) / coverage));
    const Vec brightness = at_most(
        hn::MulAdd(peak_of(light), splat(depth_tuning::kLampInSurroundings / white), splat(1)),
        depth_tuning::kMostLampDiscount);
    // The weight favours pixels whose front surface is out of focus, whose step in depth is large,
    // and which show much of the back surface. It is low for bright lights.
    weight = weight * ramp(near, 0, 1) * ramp(near - load(back[kLayer] + x), 0.5F, 2) * uncovered *
             uncovered / (brightness * brightness);
    weight = hn::IfThenElseZero(is_there, weight);
    for (int c = 0; c < kCoverage; ++c)
      sum[c] = hn::MulAdd(hn::IfThenElseZero(is_there, light[c]), weight, sum[c]);
    sum[kCoverage] = sum[kCoverage] + weight;
  };
  const auto column = [&](ptrdiff_t x) HWY_ATTR {
    Pixel<weighted_channels(kChannels)> sum = zeros<weighted_channels(kChannels)>();
    for (size_t j = 0; j < in.rows.size(); ++j) add(sum, in.rows[j], x, splat(in.down[j]));
    return sum;
  };
  halve<weighted_channels(kChannels)>(in.across, column, out, count);
}

void halve_surroundings(const Surroundings& params, const Halving& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(halve_surroundings_of, params.channels)(params, in, out, count);
}

const SheetOps& table() {
  static constexpr SheetOps kOps = {
      .halve_coarse_part = halve_coarse_part,
      .pack = pack,
      .unpack = unpack,
      .halve_surroundings = halve_surroundings,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(SheetOps)
#endif
