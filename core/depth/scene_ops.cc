#include "depth/scene_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "depth/scene_ops.cc"
#include <hwy/foreach_target.h>

#include "depth/split-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

// Nearer to a whole layer than this, a pixel lies wholly in it.
constexpr float kWholeLayer = 1e-3F;

void layer_of_value(const Ladder& params, const InputRows& in, Row out, int count) {
  const Ladder ladder = params;
  const float* values = in[0][0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec offset = load(values + x) - splat(ladder.sharpest);
    const auto of_side = [&](float LadderEnd::*part) HWY_ATTR {
      return hn::IfThenElse(offset < splat(0), splat(ladder.behind.*part),
                            splat(ladder.in_front.*part));
    };
    const Vec radius =
        at_least(hn::Abs(offset) - splat(ladder.sharp_within), 0) * splat(ladder.scale);
    // A float's bits rise evenly from each power of two to the next, as the layers do.
    const Vec beyond_even = at_least(radius * splat(1 / ladder.layers_per_doubling), 1);
    const Vec bits =
        hn::ConvertTo(Floats(), hn::BitCast(Ints(), beyond_even) - hn::BitCast(Ints(), splat(1)));
    const Vec on_ladder = hn::MulAdd(bits, splat(0x1p-23F * ladder.layers_per_doubling),
                                     at_most(radius, ladder.layers_per_doubling));
    const Vec to_last =
        (radius - of_side(&LadderEnd::radius_before)) * of_side(&LadderEnd::layers_per_pixel);
    Vec layer = hn::IfThenElse(
        to_last > splat(0), at_most(to_last, 1) - splat(1) + of_side(&LadderEnd::layer), on_ladder);
    // A mix of the pixel and the first disc is as soft as a disc of the square root of its share.
    layer = hn::Min(layer, layer * layer);
    store(hn::CopySignToAbs(snap_to_whole(layer, kWholeLayer), offset), out[0] + x);
  }
}

void find_edges(const NoParams& /*params*/, const Windows& in, Row out, int count) {
  // In layers. Less is a slope, and twice as much is wholly an edge.
  constexpr float kLeastStep = 1;
  const auto is_step = [](Vec rise) HWY_ATTR { return ramp(rise, kLeastStep, 2 * kLeastStep); };
  const Window layers = in[0];
  for (int x = 0; x < count; x += kLanes) {
    const float* here = layers[0][0] + x;
    const Vec layer = load(here);
    const Extremes around = extremes_around(layers, x);
    const Vec wide = hn::Max(hn::Max(hn::Max(load(layers[-2][0] + x), load(layers[2][0] + x)),
                                     hn::Max(load(here - 2), load(here + 2))),
                             around.most);
    store(layer, out[kLayer] + x);
    if (!any(hn::Max(wide - layer, layer - around.least) > splat(kLeastStep))) {
      store(splat(1), out[kClearOfFarther] + x);
      store(splat(1), out[kClearOfNearer] + x);
      continue;
    }
    const Vec beside_farther = is_step(layer - around.least);
    const Vec beside_nearer = is_step(around.most - layer);
    // What a tight map leaves out of a blurred foreground would stay sharp, so that gets a pixel
    // more.
    const Vec near_foreground = is_step((wide - layer) * splat(0.5F)) * ramp(wide, 0.5F, 1.5F);
    store(splat(1) - beside_farther, out[kClearOfFarther] + x);
    store(splat(1) - hn::Max(beside_nearer, near_foreground), out[kClearOfNearer] + x);
    store(mix(wide, around.most, hn::Max(beside_nearer, beside_farther)), out[kNearest] + x);
  }
}

// Beside something nearer, a pixel may hold some of its colour. In a background that is blurred
// enough to do without it, it then counts for little.
HWY_INLINE Vec trust_in(Vec layer, Vec clear) {
  constexpr float kBlurredLayer = -3;
  constexpr float kLeastTrust = 0.02F;
  return at_least(hn::Max(clear, ramp(layer, kBlurredLayer, kBlurredLayer / 2)), kLeastTrust);
}

// From 1 to 0 as something nearer outshines the pixel's own surface, so that a trace of its colour
// would glow there.
template <size_t kChannels>
HWY_INLINE Vec holds_its_own(const Windows& in, ptrdiff_t x, Vec layer) {
  constexpr float kOutshone = 24;
  constexpr std::array<std::array<int, 2>, 4> kAround = {{{-3, 0}, {3, 0}, {0, -3}, {0, 3}}};
  Vec nearer = splat(0);
  Vec own = peak_of(load_pixel<kChannels>(in[1][0], x));
  for (const auto& [dx, dy] : kAround) {
    const Vec peak = peak_of(load_pixel<kChannels>(in[1][dy], x + dx));
    nearer = hn::Max(nearer, peak * ramp(load(in[0][dy][kLayer] + x + dx) - layer, 1, 2));
    own = hn::Min(own, peak);
  }
  return ramp(nearer / at_least(own, 1e-9F), kOutshone, kOutshone / 3);
}

template <size_t kChannels>
void split_surfaces_of(const Split& params, const Windows& in, Row out, int count) {
  constexpr int kCover = kChannels;
  const float white = params.white;
  const int colour_bleed = params.colour_bleed;
  const Vec first = splat(static_cast<float>(params.layers.begin - 1));
  const Vec last = splat(static_cast<float>(params.layers.end));
  const auto is_wanted = [&](Vec layer) HWY_ATTR { return hn::And(layer > first, layer < last); };
  const Row edges = in[0][0];
  const Row light = in[1][0];
  const Row back = out.from_channel(sheet_channels(kChannels));
  const float* clear_above = in[0][1 - colour_bleed][kClearOfNearer];
  const float* clear_below = in[0][colour_bleed - 1][kClearOfNearer];
  for (int x = 0; x < count; x += kLanes) {
    const Pixel<kChannels> pixel = load_pixel<kChannels>(light, x);
    const Vec layer = load(edges[kLayer] + x);
    const Vec clear_of_nearer = load(edges[kClearOfNearer] + x);
    const Vec plain = hn::Min(load(edges[kClearOfFarther] + x), clear_of_nearer);
    Vec clear = clear_of_nearer;
    if (colour_bleed > 1) {
      clear = hn::Min(hn::Min(load(clear_above + x - 1), load(clear_above + x + 1)),
                      hn::Min(load(clear_below + x - 1), load(clear_below + x + 1)));
    }
    Vec trust = splat(1);
    Mask is_mixed = plain < splat(1);
    Extremes layers = {layer, layer};
    if (any(hn::Min(plain, clear) < splat(1))) {
      if (colour_bleed > 1) clear = hn::Max(clear, holds_its_own<kChannels>(in, x, layer));
      trust = trust_in(layer, hn::Max(clear, ramp(peak_of(pixel), white, 2 * white)));
      layers = {extremes_around(in[0], x).least, load(edges[kNearest] + x)};
      is_mixed = hn::And(is_mixed, hn::Or(is_wanted(layers.least), is_wanted(layers.most)));
    }
    if (!any(is_mixed)) {
      store_pixel(times(pixel, trust), out, x);
      store(trust, out[kCover] + x);
      store(layer, out[kCover + 1] + x);
      store(splat(0), back[kCover] + x);
      continue;
    }

    Surfaces<kChannels> around(layers, white);
    if (params.quality == Quality::exact) around.template survey<8>(in, x);
    if (params.quality == Quality::normal) around.template survey<4>(in, x);
    if (params.quality == Quality::draft) around.template survey<2>(in, x);
    const FrontPart<kChannels> part = unmix(pixel, around, white);
    const Vec front_layer = hn::IfThenElse(is_mixed, mix(layers.most, layer, plain), layer);
    const Vec back_layer = mix(layers.least, layer, plain);
    const Vec front_trust = hn::IfThenElse(is_mixed, splat(1), trust);
    const Vec back_trust = hn::IfThenElseZero(
        is_mixed, trust_in(back_layer,
                           hn::Max(hn::Max(plain, part.lamp_behind),
                                   colour_bleed > 1 ? holds_its_own<kChannels>(in, x, layers.least)
                                                    : splat(1))));
    const Vec cover = hn::IfThenElse(is_mixed, part.cover, splat(1));
    for (int c = 0; c < kCover; ++c) {
      const Vec front = hn::IfThenElse(is_mixed, part.light[c], pixel[c]);
      store(front * front_trust, out[c] + x);
      store((pixel[c] - front) * back_trust, back[c] + x);
    }
    store(cover * front_trust, out[kCover] + x);
    store(front_layer, out[kCover + 1] + x);
    store((splat(1) - cover) * back_trust, back[kCover] + x);
    store(back_layer, back[kCover + 1] + x);
  }
}

void split_surfaces(const Split& params, const Windows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(split_surfaces_of, params.channels)(params, in, out, count);
}

// Sums what add(sum, row, x, weight) takes from each pixel under a tent. That returns false if it
// took nothing, as for most of a frame.
template <size_t kSums, class Add>
HWY_INLINE void halve(const Halving& halving, const Add& add, Row out, int count) {
  const Halving in = halving;
  const auto column = [&](ptrdiff_t x, Pixel<kSums>& sum) HWY_ATTR {
    bool took = false;
    sum = zeros<kSums>();
#pragma GCC unroll 4
    for (size_t j = 0; j < in.rows.size(); ++j) took |= add(sum, in.rows[j], x, splat(in.down[j]));
    return took;
  };
  Pixel<kSums> low;
  Pixel<kSums> high;
  for (int x = 0; !in.across && x < count; x += kLanes) {
    column(x, low);
    store_pixel(low, out, x);
  }
  // Pixels 2i + 1 and 2i + 2 lie between samples i and i + 1.
  Pixel<kSums> owed = zeros<kSums>();
  bool owes = false;
  for (ptrdiff_t x = -kLanes; in.across && x < count; x += kLanes) {
    const bool took_low = column(2 * x + 1, low);
    const bool took = column(2 * x + 1 + kLanes, high) || took_low;
    if (took || owes) {
#pragma GCC unroll 6
      for (size_t c = 0; c < kSums; ++c) {
        const auto [left, right] = phases_of(low[c], high[c]);
        const Vec to_next = hn::MulAdd(right, splat(3), left);
        low[c] = (hn::MulAdd(left, splat(3), right) + slide_up(owed[c], to_next)) * splat(0.125F);
        owed[c] = to_next;
      }
    }
    owes = took;
    if (x >= 0) store_pixel(low, out, x);
  }
}

template <size_t kChannels>
void halve_beyond_of(const Beyond& params, const Halving& in, Row out, int count) {
  constexpr int kCover = kChannels;
  const bool has_back = params.sheets > 1;
  const Vec away = splat(params.first > 0 ? 1 : -1);
  const Vec first = splat(static_cast<float>(std::abs(params.first)));
  const auto add_sheet = [&](Pixel<kChannels + 2>& sum, Row sheet, ptrdiff_t x,
                             Vec weight) HWY_ATTR {
    const Vec cover = load(sheet[kCover] + x);
    const Vec distance = load(sheet[kCover + 1] + x) * away;
    const Mask is_beyond = hn::And(cover > splat(0), distance > first - splat(1));
    if (!any(is_beyond)) return false;
    const Vec share =
        hn::IfThenElseZero(is_beyond, at_most(distance - first + splat(1), 1) * weight);
    for (int c = 0; c <= kCover; ++c)
      sum[c] = hn::MulAdd(hn::IfThenElseZero(is_beyond, load(sheet[c] + x)), share, sum[c]);
    sum[kCover + 1] =
        hn::MulAdd(cover * share, hn::IfThenElseZero(is_beyond, hn::Max(distance, first) * away),
                   sum[kCover + 1]);
    return true;
  };
  halve<kChannels + 2>(
      in,
      [&](Pixel<kChannels + 2>& sum, Row scene, ptrdiff_t x, Vec weight) HWY_ATTR {
        const bool took = add_sheet(sum, scene, x, weight);
        const Row back = scene.from_channel(sheet_channels(kChannels));
        return (has_back && any(load(back[kCover] + x) > splat(0)) &&
                add_sheet(sum, back, x, weight)) ||
               took;
      },
      out, count);
}

void halve_beyond(const Beyond& params, const Halving& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(halve_beyond_of, params.channels)(params, in, out, count);
}

void settle(const Channels& params, const InputRows& in, Row out, int count) {
  constexpr float kFaintest = 1e-6F;
  const int channels = params.count;
  const Row sums = in[0];
  for (int c = 0; c < channels; ++c) std::copy_n(sums[c], count, out[c]);
  for (int x = 0; x < count; x += kLanes) {
    const Vec cover = load(sums[channels] + x);
    store(hn::IfThenElseZero(cover > splat(kFaintest), cover), out[channels] + x);
    store(snap_to_whole(load(sums[channels + 1] + x) / at_least(cover, kFaintest), kWholeLayer),
          out[channels + 1] + x);
  }
}

template <size_t kChannels>
void halve_surroundings_of(const Split& params, const Halving& in, Row out, int count) {
  constexpr int kCover = kChannels;
  constexpr float kLampDiscount = 0.3F;  // for each white
  constexpr float kMostDiscount = 100;
  const float white = params.white;
  halve<kChannels + 1>(
      in,
      [&](Pixel<kChannels + 1>& sum, Row front, ptrdiff_t x, Vec weight) HWY_ATTR {
        const Row back = front.from_channel(sheet_channels(kChannels));
        const Vec cover = load(back[kCover] + x);
        if (!any(cover > splat(0))) return false;
        const Vec near = load(front[kCover + 1] + x);
        const Mask is_there = hn::And(cover > splat(1e-6F), near > splat(0));
        if (!any(is_there)) return false;
        const Vec open = splat(1) - load(front[kCover] + x);
        const Pixel<kChannels> light =
            times(load_pixel<kChannels>(back, x), hn::IfThenElseZero(is_there, splat(1) / cover));
        // A lamp is seldom wider than what shows of it, so it is a poor guess at what is hidden.
        const Vec brightness = at_most(
            hn::MulAdd(peak_of(light), splat(kLampDiscount / white), splat(1)), kMostDiscount);
        weight = weight * ramp(near, 0, 1) * ramp(near - load(back[kCover + 1] + x), 0.5F, 2) *
                 open * open / (brightness * brightness);
        weight = hn::IfThenElseZero(is_there, weight);
        for (int c = 0; c < kCover; ++c)
          sum[c] = hn::MulAdd(hn::IfThenElseZero(is_there, light[c]), weight, sum[c]);
        sum[kCover] = sum[kCover] + weight;
        return true;
      },
      out, count);
}

void halve_surroundings(const Split& params, const Halving& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(halve_surroundings_of, params.channels)(params, in, out, count);
}

const SceneOps& table() {
  static constexpr SceneOps kOps = {
      .layer_of_value = layer_of_value,
      .find_edges = find_edges,
      .split_surfaces = split_surfaces,
      .halve_beyond = halve_beyond,
      .settle = settle,
      .halve_surroundings = halve_surroundings,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(SceneOps, scene_ops)
#endif
