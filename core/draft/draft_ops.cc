#include "draft/draft_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "draft/draft_ops.cc"
#include <hwy/foreach_target.h>

#include "draft/half_split-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

using draft_tuning::kOutlineStep;

// With less cover than this, a pixel's own unblurred light makes up the rest.
constexpr float kScantCover = 0.05F;

void halve_map(const NoParams& /*params*/, const Halving& in, Row out, int count) {
  const auto column = [&](ptrdiff_t x) HWY_ATTR -> Pixel<kMoments> {
    const auto at = [&](size_t j) HWY_ATTR { return load(in.rows[j][0] + x); };
    // As differences, so that an even map stays exactly even.
    const Vec mean = hn::MulAdd((at(0) - at(1)) + (at(3) - at(1)), splat(in.down[0]),
                                hn::MulAdd(at(2) - at(1), splat(in.down[2]), at(1)));
    return {mean, hn::Max(hn::Max(at(0), at(1)), hn::Max(at(2), at(3))),
            hn::Min(hn::Min(at(0), at(1)), hn::Min(at(2), at(3)))};
  };
  for (int x = 0; !in.across && x < count; x += kLanes) store_pixel(column(x), out, x);
  // Pixels 2i + 1 and 2i + 2 lie between samples i and i + 1.
  Pixel<kMoments> owed = zeros<kMoments>();
  for (ptrdiff_t x = -kLanes; in.across && x < count; x += kLanes) {
    const Pixel<kMoments> low = column(2 * x + 1);
    const Pixel<kMoments> high = column(2 * x + 1 + kLanes);
    const Phases means = phases_of(low[kMean], high[kMean]);
    const Phases highest = phases_of(low[kHighest], high[kHighest]);
    const Phases lowest = phases_of(low[kLowest], high[kLowest]);
    const Pixel<kMoments> pair = {mix(means.odd, means.even, splat(0.25F)),
                                  hn::Max(highest.even, highest.odd),
                                  hn::Min(lowest.even, lowest.odd)};
    const auto before = [&](size_t c) HWY_ATTR { return slide_up(owed[c], pair[c]); };
    if (x >= 0) {
      store_pixel<kMoments>(
          {mix(mix(means.even, means.odd, splat(0.25F)), before(kMean), splat(0.5F)),
           hn::Max(pair[kHighest], before(kHighest)), hn::Min(pair[kLowest], before(kLowest))},
          out, x);
    }
    owed = pair;
  }
}

// As if each sample were four pixels, under the same tent.
void spread_map(const NoParams& /*params*/, const Windows& in, Row out, int count) {
  const auto of_three = [](Vec before, Vec own, Vec after) HWY_ATTR -> Pixel<kMoments> {
    return {hn::MulAdd((before - own) + (after - own), splat(0.125F), own),
            hn::Max(own, hn::Max(before, after)), hn::Min(own, hn::Min(before, after))};
  };
  const auto column = [&](ptrdiff_t x) HWY_ATTR {
    return of_three(load(in[0][-1][0] + x), load(in[0][0][0] + x), load(in[0][1][0] + x));
  };
  for (int x = 0; x < count; x += kLanes) {
    const std::array columns = {column(x - 1), column(x), column(x + 1)};
    for (const int c : {kMean, kHighest, kLowest})
      store(of_three(columns[0][c], columns[1][c], columns[2][c])[c], out[c] + x);
  }
}

template <size_t kChannels>
void split_halved_of(const HalfSplit& params, const Windows& in, Row out, int count) {
  constexpr int kCover = kChannels;
  const Ladder ladder = params.ladder;
  const bool has_weight = params.has_weight;
  const Row map = in[0][0];
  const Row light = in[1][0];
  const Vec least_step = splat(ladder.least_value_for(draft_tuning::kLeastStep));
  for (int x = 0; x < count; x += kLanes) {
    store_pixel(load_pixel<kChannels>(light, x), out, x);
    store(has_weight ? load(light[kCover] + x) : splat(1), out[kCover] + x);
    store(layer_on(ladder, load(map[kMean] + x)), out[kCover + 1] + x);
    store(splat(0), out[sheet_channels(kChannels) + kCover] + x);
    if (any(load(map[kHighest] + x) - load(map[kLowest] + x) > least_step))
      split_sample<kChannels>(params, in, x, out);
  }
}

void split_halved(const HalfSplit& params, const Windows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(split_halved_of, params.channels)(params, in, out, count);
}

// A composite's light and transmittance. A missing one is clear.
template <size_t kChannels>
struct Composed {
  Pixel<kChannels> light;
  Vec shows;

  HWY_INLINE Composed(Row row, ptrdiff_t x)
      : light(row.first != nullptr ? load_pixel<kChannels>(row, x) : zeros<kChannels>()),
        shows(row.first != nullptr ? load(row[kChannels] + x) : splat(1)) {}
};

template <size_t kChannels>
void flatten_of(Span layers, InputRows in, Row out, int count) {
  const auto [foreground, backdrop, unblurred] = in;
  for (int x = 0; x < count; x += kLanes) {
    Composed<kChannels> front(foreground, x);
    const Composed<kChannels> back(backdrop, x);
    add_product(front.light, back.light, front.shows);
    Vec cover = hn::NegMulAdd(front.shows, back.shows, splat(1));
    if (any(cover < splat(kScantCover))) {
      const Vec layer = load(unblurred[kChannels + 1] + x);
      const Mask is_known = hn::And(layer >= splat(static_cast<float>(layers.begin)),
                                    layer <= splat(static_cast<float>(layers.end - 1)));
      const Vec own_cover = hn::IfThenElseZero(is_known, load(unblurred[kChannels] + x));
      const Vec missing =
          hn::IfThenElseZero(own_cover > splat(0), at_least(splat(kScantCover) - cover, 0));
      Pixel<kChannels> own = load_pixel<kChannels>(unblurred, x);
      for (Vec& channel : own) channel = hn::IfThenElseZero(own_cover > splat(0), channel);
      add_product(front.light, own, missing / at_least(own_cover, 1e-9F));
      cover = cover + missing;
    }
    store_pixel(times(front.light, splat(1) / at_least(cover, 1e-9F)), out, x);
  }
}

void flatten(const Flatten& params, const InputRows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(flatten_of, params.channels)(params.layers, in, out, count);
}

constexpr std::array<std::array<int, 2>, 4> kCross = {{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};

template <size_t kChannels>
struct Sharp {
  Pixel<kChannels> light;  // times the cover
  Vec cover;
  Vec is_near;  // from 0 to 1 as the pixel or one beside it is in focus
};

// A map has whole pixels, but an outline in focus runs partly through the pixels behind it. Each of
// those lies somewhere between the colour in focus and the colour on its other side.
template <size_t kChannels>
HWY_NOINLINE void mend_outline(const Ladder& ladder, const Windows& in, ptrdiff_t x, Vec layer,
                               Sharp<kChannels>& sharp) {
  Pixel<kChannels> front = zeros<kChannels>();
  Pixel<kChannels> back = zeros<kChannels>();
  Vec total = splat(1e-20F);
  Vec beside = splat(0);
  Vec nearest = splat(-1e30F);
#pragma GCC unroll 4
  for (const auto& [dx, dy] : kCross) {
    const Vec other = layer_on(ladder, load(in[0][dy][0] + x + dx));
    const Vec weight = at_least(splat(1) - hn::Abs(other), 0) *
                       ramp(other - layer, kOutlineStep, 2 * kOutlineStep);
    add_product(front, load_pixel<kChannels>(in[1][dy], x + dx), weight);
    add_product(back, load_pixel<kChannels>(in[1][-dy], x - dx), weight);
    total = total + weight;
    beside = hn::Max(beside, weight);
    nearest =
        hn::Max(nearest, hn::Max(load(in[0][dy][0] + x + dx), load(in[0][2 * dy][0] + x + 2 * dx)));
  }
  sharp.is_near = hn::Max(sharp.is_near, beside);

  // Beside a blurred foreground the pixel may hold some of that, and would leave it a hard outline.
  const Vec clear =
      ramp(layer_on(ladder, nearest) - at_least(layer, 0), 2 * kOutlineStep, kOutlineStep);
  sharp.light = times(sharp.light, clear);
  sharp.cover = sharp.cover * clear;
  if (!any(beside > splat(0))) return;

  front = times(front, splat(1) / total);
  back = times(back, splat(1) / total);
  const Vec unit = splat(1) / (hn::Max(peak_of(front), peak_of(back)) + splat(1e-9F));
  Vec along = splat(0);
  Vec apart = splat(draft_tuning::kLeastContrast * draft_tuning::kLeastContrast);
  for (int c = 0; c < (kChannels < 3 ? 1 : 3); ++c) {
    const Vec step = clamp01(front[c] * unit) - clamp01(back[c] * unit);
    along =
        hn::MulAdd(clamp01(load(in[1][0][c] + x) * unit) - clamp01(back[c] * unit), step, along);
    apart = hn::MulAdd(step, step, apart);
  }
  const Vec more = clamp01(along / apart) * splat(draft_tuning::kOutlineShare) * beside *
                   (splat(1) - sharp.cover);
  add_product(sharp.light, front, more);
  sharp.cover = sharp.cover + more;
}

// A pixel in focus that is above white, with a brighter one behind it, holds some of that lamp. It
// would stay on a hair as a spark, so this is the share of it to keep.
template <size_t kChannels>
HWY_NOINLINE Vec without_spark(const LayIn& params, const Windows& in, ptrdiff_t x, Vec layer) {
  const Vec own = peak_of(load_pixel<kChannels>(in[1][0], x));
  Vec lamp = splat(0);
  for (const auto& [dx, dy] : kCross) {
    const Vec is_behind = ramp(layer - layer_on(params.ladder, load(in[0][dy][0] + x + dx)),
                               kOutlineStep, 2 * kOutlineStep);
    lamp = hn::Max(lamp, peak_of(load_pixel<kChannels>(in[1][dy], x + dx)) * is_behind);
  }
  return splat(1) -
         ramp(own, params.white, 2 * params.white) * ramp(lamp / at_least(own, 1e-9F), 1.2F, 2);
}

template <size_t kChannels>
void lay_in_sharp_of(const LayIn& params, const Windows& in, Row out, int count) {
  constexpr float kFadeToHalfSize = 0.125F;  // of the share in focus
  const auto [channels, white, ladder, first_radius] = params;
  const Vec least_step = splat(ladder.least_value_for(kOutlineStep));
  const Window& map = in[0];
  const Row shares = out.from_channel(kChannels);
  for (int x = 0; x < count; x += kLanes) {
    const Vec value = load(map[0][0] + x);
    const Vec layer = layer_on(ladder, value);
    const Pixel<kChannels> own = load_pixel<kChannels>(in[1][0], x);
    const Vec in_focus = at_least(splat(1) - hn::Abs(layer), 0);
    Sharp<kChannels> sharp = {times(own, in_focus), in_focus, in_focus};
    if (any(peak_of(own) > splat(white))) {
      sharp.cover = in_focus * without_spark<kChannels>(params, in, x, layer);
      sharp.light = times(own, sharp.cover);
    }
    Vec nearest = value;
#pragma GCC unroll 4
    for (const auto& [dx, dy] : kCross)
      nearest =
          hn::Max(nearest, hn::Max(load(map[dy][0] + x + dx), load(map[2 * dy][0] + x + 2 * dx)));
    if (any(nearest - value > least_step)) mend_outline(ladder, in, x, layer, sharp);

    Composed<kChannels> front(in[2][0], x);
    const Composed<kChannels> back(in[3][0], x);
    const Vec spill = hn::Max(splat(1) - front.shows, peak_of(front.light));
    // In front of focus, the pixel's own blurred share is part of what hides it.
    const Vec shown = hn::IfThenElse(layer > splat(0), hn::Min(sharp.cover, front.shows),
                                     sharp.cover * front.shows);
    const Vec rest = front.shows - shown;
    const Vec cover = hn::NegMulAdd(rest, back.shows, splat(1));
    const Vec missing = at_least(splat(kScantCover) - cover, 0);
    add_product(front.light, sharp.light, shown / at_least(sharp.cover, 1e-20F));
    add_product(front.light, back.light, rest);
    add_product(front.light, own, missing);
    store_pixel(times(front.light, splat(1) / (cover + missing)), out, x);
    // Up to the first, a layer goes by the square of its radius.
    store(share_of_source(layer * splat(first_radius * first_radius), sharp.cover + hn::Abs(layer),
                          spill, white),
          shares[kOfSource] + x);
    store(shown, shares[kOfGrain] + x);
    store(ramp(sharp.is_near, kFadeToHalfSize, 0), shares[kOfHalfSize] + x);
  }
}

void lay_in_sharp(const LayIn& params, const Windows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(lay_in_sharp_of, params.channels)(params, in, out, count);
}

const DraftOps& table() {
  static constexpr DraftOps kOps = {
      .halve_map = halve_map,
      .spread_map = spread_map,
      .split_halved = split_halved,
      .flatten = flatten,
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
