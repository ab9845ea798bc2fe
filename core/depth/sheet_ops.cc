#include "depth/sheet_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "depth/sheet_ops.cc"
#include <hwy/foreach_target.h>

#include "colour/luminance-inl.h"
#include "depth/packing-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

// Halves the sums that column(x) gives of the four rows.
template <size_t kSums, class Column>
HWY_INLINE void halve(bool across, const Column& column, Row out, int count) {
  for (int x = 0; !across && x < count; x += kLanes) store_pixel(column(x), out, x);
  // Pixels 2i + 1 and 2i + 2 lie between samples i and i + 1.
  Pixel<kSums> owed = zeros<kSums>();
  for (ptrdiff_t x = -kLanes; across && count > 0 && x < count; x += kLanes) {
    Pixel<kSums> low = column(2 * x + 1);
    const Pixel<kSums> high = column(2 * x + 1 + kLanes);
#pragma GCC unroll 6
    for (size_t c = 0; c < kSums; ++c) {
      const auto [left, right] = phases_of(low[c], high[c]);
      const Vec to_next = hn::MulAdd(right, splat(3), left);
      low[c] = (hn::MulAdd(left, splat(3), right) + slide_up(owed[c], to_next)) * splat(0.125F);
      owed[c] = to_next;
    }
    if (x >= 0) store_pixel(low, out, x);
  }
}

// Sums the part of four rows of a scene that lies beyond.
template <size_t kChannels>
class PartBeyond {
 public:
  using Sums = Pixel<kChannels + 2>;

  HWY_INLINE PartBeyond(const Beyond& params, const Halving& in)
      : in_(in),
        has_back_(params.sheets > 1),
        away_(splat(params.first > 0 ? 1 : -1)),
        before_first_(splat(static_cast<float>(1 - std::abs(params.first)))) {}

  HWY_INLINE Sums operator()(ptrdiff_t x) const {
    Sums sum = zeros<kChannels + 2>();
    Vec back_cover = splat(0);
#pragma GCC unroll 4
    for (size_t j = 0; j < in_.rows.size(); ++j) {
      add(sum, where_there(in_.rows[j], x), in_.down[j]);
      if (has_back_) back_cover = hn::Max(load(in_.rows[j][kBack + kCover] + x), back_cover);
    }
    if (!any(back_cover > splat(0))) return sum;
    for (size_t j = 0; j < in_.rows.size(); ++j)
      add(sum, where_there(in_.rows[j].from_channel(kBack), x), in_.down[j]);
    return sum;
  }

 private:
  static constexpr int kCover = kChannels;
  static constexpr int kBack = sheet_channels(kChannels);

  static HWY_INLINE Sums where_there(Row row, ptrdiff_t x) {
    Sums sheet = load_pixel<kChannels + 2>(row, x);
    const Mask is_there = sheet[kCover] > splat(0);
    for (Vec& channel : sheet) channel = hn::IfThenElseZero(is_there, channel);
    return sheet;
  }

  HWY_INLINE void add(Sums& sum, const Sums& sheet, float weight) const {
    const Vec past = hn::MulAdd(sheet[kCover + 1], away_, before_first_);
    const Vec whole = clamp01(past);
    const Vec share = whole * splat(weight);
#pragma GCC unroll 5
    for (size_t c = 0; c <= kCover; ++c) sum[c] = hn::MulAdd(sheet[c], share, sum[c]);
    sum[kCover + 1] = hn::MulAdd(sheet[kCover] * share, past - whole, sum[kCover + 1]);
  }

  Halving in_;
  bool has_back_;
  Vec away_;
  Vec before_first_;
};

template <size_t kChannels>
void halve_beyond_of(const Beyond& params, const Halving& in, Row out, int count) {
  halve<kChannels + 2>(in.across, PartBeyond<kChannels>(params, in), out, count);
}

void halve_beyond(const Beyond& params, const Halving& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(halve_beyond_of, params.channels)(params, in, out, count);
}

template <size_t kChannels>
void pack_of(Row sheet, Row out, int count) {
  constexpr int kCover = kChannels;
  constexpr int kPlace = packed_channels(kChannels) - 1;
  for (int x = 0; x < count; x += kLanes) {
    const Vec cover = load(sheet[kCover] + x);
    if (!any(cover > splat(0))) {
      store(splat(0), out[kPlace] + x);
      continue;
    }
    const Pixel<kChannels> light = load_pixel<kChannels>(sheet, x);
    if constexpr (kChannels < 3) {
      store_pixel(light, out, x);
    } else {
      store_pixel(PackedColour::pack(light[0], light[1], light[2]), out, x);
      if constexpr (kChannels > 3) store(light[3], out[2] + x);
    }
    store(PackedPlace::pack(cover, load(sheet[kCover + 1] + x) / cover), out[kPlace] + x);
  }
}

void pack(const Beyond& params, const InputRows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(pack_of, params.channels)(in[0], out, count);
}

template <size_t kChannels>
void unpack_of(int first, Row packed, Row out, int count) {
  constexpr int kCover = kChannels;
  constexpr int kPlace = packed_channels(kChannels) - 1;
  const Vec step = splat(first > 0 ? 1 : -1);
  const Vec origin = splat(static_cast<float>(first));
  for (int x = 0; x < count; x += kLanes) {
    const Vec place = load(packed[kPlace] + x);
    const Mask is_there = PackedPlace::is_there(place);
    store(hn::IfThenElseZero(is_there, PackedPlace::cover(place)), out[kCover] + x);
    if (!any(is_there)) continue;
    Pixel<kChannels> light;
    if constexpr (kChannels < 3) {
      light = load_pixel<kChannels>(packed, x);
    } else {
      const Pixel<3> colour = PackedColour::unpack(load(packed[0] + x), load(packed[1] + x));
      for (size_t c = 0; c < kChannels; ++c) light[c] = c < 3 ? colour[c] : load(packed[2] + x);
    }
    store_pixel(light, out, x);
    store(hn::MulAdd(PackedPlace::layers(place), step, origin), out[kCover + 1] + x);
  }
}

void unpack(const Beyond& params, const InputRows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(unpack_of, params.channels)(params.first, in[0], out, count);
}

template <size_t kChannels>
void halve_surroundings_of(const Surroundings& params, const Halving& in, Row out, int count) {
  constexpr int kCover = kChannels;
  const float white = params.white;
  const auto add = [&](Pixel<kChannels + 1>& sum, Row front, ptrdiff_t x, Vec weight) HWY_ATTR {
    const Row back = front.from_channel(sheet_channels(kChannels));
    const Vec cover = load(back[kCover] + x);
    const Vec near = load(front[kCover + 1] + x);
    const Mask is_there = hn::And(cover > splat(1e-6F), near > splat(0));
    if (!any(is_there)) return;
    const Vec open = splat(1) - load(front[kCover] + x);
    const Pixel<kChannels> light =
        times(load_pixel<kChannels>(back, x), hn::IfThenElseZero(is_there, splat(1) / cover));
    const Vec brightness = at_most(
        hn::MulAdd(peak_of(light), splat(depth_tuning::kLampInSurroundings / white), splat(1)),
        depth_tuning::kMostLampDiscount);
    weight = weight * ramp(near, 0, 1) * ramp(near - load(back[kCover + 1] + x), 0.5F, 2) * open *
             open / (brightness * brightness);
    weight = hn::IfThenElseZero(is_there, weight);
    for (int c = 0; c < kCover; ++c)
      sum[c] = hn::MulAdd(hn::IfThenElseZero(is_there, light[c]), weight, sum[c]);
    sum[kCover] = sum[kCover] + weight;
  };
  const auto column = [&](ptrdiff_t x) HWY_ATTR {
    Pixel<kChannels + 1> sum = zeros<kChannels + 1>();
    for (size_t j = 0; j < in.rows.size(); ++j) add(sum, in.rows[j], x, splat(in.down[j]));
    return sum;
  };
  halve<kChannels + 1>(in.across, column, out, count);
}

void halve_surroundings(const Surroundings& params, const Halving& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(halve_surroundings_of, params.channels)(params, in, out, count);
}

const SheetOps& table() {
  static constexpr SheetOps kOps = {
      .halve_beyond = halve_beyond,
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
BOKEH_EXPORT_OPS(SheetOps, sheet_ops)
#endif
