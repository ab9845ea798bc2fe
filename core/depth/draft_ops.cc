#include "depth/draft_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "depth/draft_ops.cc"
#include <hwy/foreach_target.h>

#include "depth/sharpness-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

template <size_t kChannels>
void flatten_of(const InputRows& in, Row out, int count) {
  constexpr int kShows = kChannels;
  const auto [foreground, backdrop, unused] = in;
  const auto light_of = [](Row row, int x) HWY_ATTR {
    return row.first != nullptr ? load_pixel<kChannels>(row, x) : zeros<kChannels>();
  };
  const auto shows_of = [](Row row, int x) HWY_ATTR {
    return row.first != nullptr ? load(row[kShows] + x) : splat(1);
  };
  for (int x = 0; x < count; x += kLanes) {
    Pixel<kChannels> light = light_of(foreground, x);
    const Vec shows = shows_of(foreground, x);
    const Vec gap = shows * shows_of(backdrop, x);
    // What there is stands for what is missing. The foreground's own light must stay as it is.
    const Vec stretch = gap / at_least(splat(1) - gap, 1e-3F);
    Pixel<kChannels> behind = times(light_of(backdrop, x), hn::MulAdd(shows, stretch, shows));
    add_product(behind, light, stretch);
    add_product(light, behind, splat(1));
    store_pixel(light, out, x);
    store_pixel(behind, out.from_channel(kChannels), x);
    store(shows, out[2 * kChannels] + x);
  }
}

void flatten(const Channels& params, const InputRows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(flatten_of, params.count)(in, out, count);
}

// The pixels beside a blurred foreground may hold some of it, and would leave it a hard outline.
void take_sharp(const Channels& params, const Windows& in, Row out, int count) {
  const int channels = params.count;
  for (int c = 0; c < channels; ++c) std::copy_n(in[1][0][c], count, out[c]);
  const Window layers = in[0];
  for (int x = 0; x < count; x += kLanes) {
    const float* here = layers[0][0] + x;
    const Vec layer = load(here);
    const Vec nearest = hn::Max(hn::Max(load(layers[-2][0] + x), load(layers[2][0] + x)),
                                hn::Max(load(here - 2), load(here + 2)));
    const Vec clear = ramp(nearest - at_least(layer, 0), 1.5F, 0.75F);
    store(at_least(splat(1) - hn::Abs(layer), 0) * clear, out[channels] + x);
    store(layer, out[channels + 1] + x);
  }
}

template <size_t kChannels>
void lay_in_sharp_of(float white, const InputRows& in, Row out, int count) {
  constexpr int kShare = kChannels;
  constexpr float kSquareOfFirstRadius = 4;  // up to the first, a layer goes by that
  const auto [blurred, behind, sharp] = in;
  for (int x = 0; x < count; x += kLanes) {
    Pixel<kChannels> light = load_pixel<kChannels>(blurred, x);
    const Vec share = load(sharp[kShare] + x);
    const Mask is_there = share > splat(0);
    Vec of_source = splat(0);
    Vec of_grain = splat(0);
    if (any(is_there)) {
      const Vec layer = load(sharp[kShare + 1] + x);
      const Vec shows = load(behind[kShare] + x);
      // In front of focus, the pixel's own blurred share is part of what hides it.
      const Vec shown = hn::IfThenElse(layer > splat(0), hn::Min(share, shows), share * shows);
      const Vec hidden = shown / at_least(shows, 1e-9F);
      Vec spill = splat(1) - shows;
      for (int c = 0; c < kShare; ++c) {
        const Vec backdrop = load(behind[c] + x);
        spill = hn::Max(spill, light[c] - backdrop);
        const Vec mixed =
            hn::MulAdd(shown, load(sharp[c] + x), hn::NegMulAdd(hidden, backdrop, light[c]));
        light[c] = hn::IfThenElse(is_there, mixed, light[c]);
      }
      of_source =
          hn::IfThenElseZero(is_there, share_of_source(layer * splat(kSquareOfFirstRadius),
                                                       share + hn::Abs(layer), spill, white));
      of_grain = hn::IfThenElseZero(is_there, shown);
    }
    store_pixel(light, out, x);
    store(of_source, out[kShare] + x);
    store(of_grain, out[kShare + 1] + x);
  }
}

void lay_in_sharp(const Finish& params, const InputRows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(lay_in_sharp_of, params.channels)(params.white, in, out, count);
}

const DraftOps& table() {
  static constexpr DraftOps kOps = {
      .flatten = flatten,
      .take_sharp = take_sharp,
      .lay_in_sharp = lay_in_sharp,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(DraftOps, draft_ops)
#endif
