// The vector code of the row operations in half_size_ops.h, which also defines the terms.
#include "passes/half_size/half_size_ops.h"

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "passes/half_size/half_size_ops.cc"
#include <hwy/foreach_target.h>

#include "passes/half_size/half_split-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

using half_size_tuning::kOutlineStep;

// Where the blurred layers cover less of a pixel than this, its own unblurred light makes up the
// difference, so that a tiny coverage is never divided by.
constexpr float kScantCoverage = 0.05F;

void halve_map(const NoParams& /*params*/, const Halving& in, Row out, int count) {
  const auto column = [&](ptrdiff_t x) HWY_ATTR -> Pixel<kDepthStats> {
    const auto at = [&](size_t j) HWY_ATTR { return load(in.rows[j][0] + x); };
    // The mean is summed as differences from one row, so that a constant map stays exactly
    // constant.
    const Vec mean = hn::MulAdd((at(0) - at(1)) + (at(3) - at(1)), splat(in.down[0]),
                                hn::MulAdd(at(2) - at(1), splat(in.down[2]), at(1)));
    return {mean, hn::Max(hn::Max(at(0), at(1)), hn::Max(at(2), at(3))),
            hn::Min(hn::Min(at(0), at(1)), hn::Min(at(2), at(3)))};
  };
  for (int x = 0; !in.across && x < count; x += kLanes) store_pixel(column(x), out, x);
  // The horizontal tent has the weights (1, 3, 3, 1) / 8. Pixels 2i + 1 and 2i + 2 lie between
  // output samples i and i + 1, and count in both. `pair` is their part in sample i + 1, so the
  // loop starts one vector early and carries it over.
  Pixel<kDepthStats> previous_pair = zeros<kDepthStats>();
  for (ptrdiff_t x = -kLanes; in.across && x < count; x += kLanes) {
    const Pixel<kDepthStats> low = column(2 * x + 1);
    const Pixel<kDepthStats> high = column(2 * x + 1 + kLanes);
    const Phases means = phases_of(low[kMean], high[kMean]);
    const Phases highest = phases_of(low[kHighest], high[kHighest]);
    const Phases lowest = phases_of(low[kLowest], high[kLowest]);
    const Pixel<kDepthStats> pair = {mix(means.odd, means.even, splat(0.25F)),
                                     hn::Max(highest.even, highest.odd),
                                     hn::Min(lowest.even, lowest.odd)};
    const auto before = [&](size_t c) HWY_ATTR { return slide_up(previous_pair[c], pair[c]); };
    if (x >= 0) {
      store_pixel<kDepthStats>(
          {mix(mix(means.even, means.odd, splat(0.25F)), before(kMean), splat(0.5F)),
           hn::Max(pair[kHighest], before(kHighest)), hn::Min(pair[kLowest], before(kLowest))},
          out, x);
    }
    previous_pair = pair;
  }
}

// Gives what halve_map would if each sample were 2x2 equal pixels. The tent then has the weights
// (1, 6, 1) / 8 along each axis.
void spread_map(const NoParams& /*params*/, const Window& in, Row out, int count) {
  const auto of_three = [](Vec before, Vec own, Vec after) HWY_ATTR -> Pixel<kDepthStats> {
    return {hn::MulAdd((before - own) + (after - own), splat(0.125F), own),
            hn::Max(own, hn::Max(before, after)), hn::Min(own, hn::Min(before, after))};
  };
  const auto column = [&](ptrdiff_t x) HWY_ATTR {
    return of_three(load(in[-1][0] + x), load(in[0][0] + x), load(in[1][0] + x));
  };
  for (int x = 0; x < count; x += kLanes) {
    const std::array columns = {column(x - 1), column(x), column(x + 1)};
    for (const int c : {kMean, kHighest, kLowest})
      store(of_three(columns[0][c], columns[1][c], columns[2][c])[c], out[c] + x);
  }
}

template <size_t kChannels>
void split_halved_of(const HalfSplit& params, const HalfSplitInputs<Window>& in, Row out,
                     int count) {
  constexpr int kCoverage = coverage_channel(kChannels);
  constexpr int kLayer = layer_channel(kChannels);
  const Ladder ladder = params.ladder;
  const bool has_weight = params.has_weight;
  const Row map = in.map[0];
  const Row light = in.light[0];
  const Vec least_step = splat(ladder.least_value_for(half_size_tuning::kLeastStep));
  for (int x = 0; x < count; x += kLanes) {
    // Put the whole sample in the front sheet. split_sample() corrects that on depth edges.
    store_pixel(load_pixel<kChannels>(light, x), out, x);
    store(has_weight ? load(light[kCoverage] + x) : splat(1), out[kCoverage] + x);
    store(layer_on(ladder, load(map[kMean] + x)), out[kLayer] + x);
    store(splat(0), out[sheet_channels(kChannels) + kCoverage] + x);
    if (any(load(map[kHighest] + x) - load(map[kLowest] + x) > least_step))
      split_sample<kChannels>(params, in, x, out);
  }
}

void split_halved(const HalfSplit& params, const HalfSplitInputs<Window>& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(split_halved_of, params.channels)(params, in, out, count);
}

// One vector of a composite's pixels. A missing composite is fully transparent.
template <size_t kChannels>
struct CompositePixel {
  Pixel<kChannels> light;
  Vec transmittance;

  HWY_INLINE CompositePixel(Row row, ptrdiff_t x)
      : light(row ? load_pixel<kChannels>(row, x) : zeros<kChannels>()),
        transmittance(row ? load(row[transmittance_channel(kChannels)] + x) : splat(1)) {}
};

template <size_t kChannels>
void flatten_of(Span layers, FlattenInputs<Row> in, Row out, int count) {
  const auto [foreground, backdrop, unblurred] = in;
  for (int x = 0; x < count; x += kLanes) {
    CompositePixel<kChannels> front(foreground, x);
    const CompositePixel<kChannels> back(backdrop, x);
    add_product(front.light, back.light, front.transmittance);
    Vec coverage = hn::NegMulAdd(front.transmittance, back.transmittance, splat(1));
    if (any(coverage < splat(kScantCoverage))) {
      const Vec layer = load(unblurred[layer_channel(kChannels)] + x);
      const Mask is_known = hn::And(layer >= splat(static_cast<float>(layers.begin)),
                                    layer <= splat(static_cast<float>(layers.end - 1)));
      const Vec own_coverage =
          hn::IfThenElseZero(is_known, load(unblurred[coverage_channel(kChannels)] + x));
      const Vec missing = hn::IfThenElseZero(own_coverage > splat(0),
                                             at_least(splat(kScantCoverage) - coverage, 0));
      Pixel<kChannels> own = load_pixel<kChannels>(unblurred, x);
      for (Vec& channel : own) channel = hn::IfThenElseZero(own_coverage > splat(0), channel);
      add_product(front.light, own, missing / at_least(own_coverage, 1e-9F));
      coverage = coverage + missing;
    }
    store_pixel(times(front.light, splat(1) / at_least(coverage, 1e-9F)), out, x);
  }
}

void flatten(const Flatten& params, const FlattenInputs<Row>& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(flatten_of, params.channels)(params.layers, in, out, count);
}

// The offsets (dx, dy) of a pixel's four direct neighbours.
constexpr std::array<std::array<int, 2>, 4> kCross = {{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};

// The part of a pixel that is in focus.
template <size_t kChannels>
struct Sharp {
  Pixel<kChannels> light;  // premultiplied by the coverage
  Vec coverage;
  Vec near_focus;  // from 0 to 1: how far the pixel, or a nearer one beside it, is in focus
};

// A depth map gives each pixel one depth, but the outline of an object in focus also runs partly
// through the background pixels beside it. Such a pixel's colour lies between that of its neighbour
// in focus and that of its opposite neighbour. Projecting it onto the line between those two
// colours estimates the object's coverage, which is added to `sharp`.
template <size_t kChannels>
HWY_NOINLINE void antialias_outline(const Ladder& ladder, const CompositeSharpInputs<Window>& in,
                                    ptrdiff_t x, Vec layer, Sharp<kChannels>& sharp) {
  Pixel<kChannels> front = zeros<kChannels>();
  Pixel<kChannels> back = zeros<kChannels>();
  Vec total = splat(1e-20F);
  Vec beside = splat(0);
  Vec nearest = splat(-1e30F);
#pragma GCC unroll 4
  for (const auto& [dx, dy] : kCross) {
    const Vec other = layer_on(ladder, load(in.map[dy][0] + x + dx));
    const Vec weight = at_least(splat(1) - hn::Abs(other), 0) *
                       ramp(other - layer, kOutlineStep, 2 * kOutlineStep);
    add_product(front, load_pixel<kChannels>(in.light[dy], x + dx), weight);
    add_product(back, load_pixel<kChannels>(in.light[-dy], x - dx), weight);
    total = total + weight;
    beside = hn::Max(beside, weight);
    nearest = hn::Max(nearest,
                      hn::Max(load(in.map[dy][0] + x + dx), load(in.map[2 * dy][0] + x + 2 * dx)));
  }
  sharp.near_focus = hn::Max(sharp.near_focus, beside);

  // A pixel beside a blurred foreground may hold some of the foreground's colour. Keeping the pixel
  // sharp would give the foreground a hard outline, so its sharp part is faded out.
  const Vec clear =
      ramp(layer_on(ladder, nearest) - at_least(layer, 0), 2 * kOutlineStep, kOutlineStep);
  sharp.light = times(sharp.light, clear);
  sharp.coverage = sharp.coverage * clear;
  if (!any(beside > splat(0))) return;

  front = times(front, splat(1) / total);
  back = times(back, splat(1) / total);
  const Vec unit = splat(1) / (hn::Max(peak_of(front), peak_of(back)) + splat(1e-9F));
  Vec along = splat(0);
  Vec apart = splat(half_size_tuning::kLeastContrast * half_size_tuning::kLeastContrast);
  for (int c = 0; c < (kChannels < 3 ? 1 : 3); ++c) {
    const Vec step = clamp01(front[c] * unit) - clamp01(back[c] * unit);
    along =
        hn::MulAdd(clamp01(load(in.light[0][c] + x) * unit) - clamp01(back[c] * unit), step, along);
    apart = hn::MulAdd(step, step, apart);
  }
  const Vec more = clamp01(along / apart) * splat(half_size_tuning::kOutlineShare) * beside *
                   (splat(1) - sharp.coverage);
  add_product(sharp.light, front, more);
  sharp.coverage = sharp.coverage + more;
}

// A pixel in focus that is brighter than white, and has a still brighter neighbour behind it, holds
// some of that lamp's light. The light would stay on a hair as a spark. Returns the fraction of the
// pixel, from 0 to 1, to keep sharp.
template <size_t kChannels>
HWY_NOINLINE Vec without_spark(const CompositeSharp& params, const CompositeSharpInputs<Window>& in,
                               ptrdiff_t x, Vec layer) {
  const Vec own = peak_of(load_pixel<kChannels>(in.light[0], x));
  Vec lamp = splat(0);
  for (const auto& [dx, dy] : kCross) {
    const Vec is_behind = ramp(layer - layer_on(params.ladder, load(in.map[dy][0] + x + dx)),
                               kOutlineStep, 2 * kOutlineStep);
    lamp = hn::Max(lamp, peak_of(load_pixel<kChannels>(in.light[dy], x + dx)) * is_behind);
  }
  return splat(1) -
         ramp(own, params.white, 2 * params.white) * ramp(lamp / at_least(own, 1e-9F), 1.2F, 2);
}

template <size_t kChannels>
void composite_sharp_of(const CompositeSharp& params, const CompositeSharpInputs<Window>& in,
                        Row out, int count) {
  // The half-size result fades in as Sharp::near_focus falls from this to 0.
  constexpr float kFadeToHalfSize = 0.125F;
  const auto [channels, white, ladder, first_radius] = params;
  const Vec least_step = splat(ladder.least_value_for(kOutlineStep));
  const Window& map = in.map;
  const Row shares = out.from_channel(kChannels);
  for (int x = 0; x < count; x += kLanes) {
    const Vec value = load(map[0][0] + x);
    const Vec layer = layer_on(ladder, value);
    const Pixel<kChannels> own = load_pixel<kChannels>(in.light[0], x);
    const Vec in_focus = at_least(splat(1) - hn::Abs(layer), 0);
    Sharp<kChannels> sharp = {times(own, in_focus), in_focus, in_focus};
    if (any(peak_of(own) > splat(white))) {
      sharp.coverage = in_focus * without_spark<kChannels>(params, in, x, layer);
      sharp.light = times(own, sharp.coverage);
    }
    Vec nearest = value;
#pragma GCC unroll 4
    for (const auto& [dx, dy] : kCross)
      nearest =
          hn::Max(nearest, hn::Max(load(map[dy][0] + x + dx), load(map[2 * dy][0] + x + 2 * dx)));
    if (any(nearest - value > least_step)) antialias_outline(ladder, in, x, layer, sharp);

    CompositePixel<kChannels> front(in.foreground[0], x);
    const CompositePixel<kChannels> back(in.backdrop[0], x);
    const Vec spill = hn::Max(splat(1) - front.transmittance, peak_of(front.light));
    // `shown` is how much of the sharp part is visible. A pixel just in front of the focus is
    // itself partly in the foreground composite, and that part must not hide the rest of it.
    const Vec shown = hn::IfThenElse(layer > splat(0), hn::Min(sharp.coverage, front.transmittance),
                                     sharp.coverage * front.transmittance);
    const Vec rest = front.transmittance - shown;
    const Vec coverage = hn::NegMulAdd(rest, back.transmittance, splat(1));
    const Vec missing = at_least(splat(kScantCoverage) - coverage, 0);
    add_product(front.light, sharp.light, shown / at_least(sharp.coverage, 1e-20F));
    add_product(front.light, back.light, rest);
    add_product(front.light, own, missing);
    store_pixel(times(front.light, splat(1) / (coverage + missing)), out, x);
    // Between layers -1 and 1, |layer| = (radius / first_radius)^2. So the first argument is the
    // squared radius in pixels, with the layer's sign.
    store(share_of_source(layer * splat(first_radius * first_radius),
                          sharp.coverage + hn::Abs(layer), spill, white),
          shares[kOfSource] + x);
    store(shown, shares[kOfGrain] + x);
    store(ramp(sharp.near_focus, kFadeToHalfSize, 0), shares[kOfHalfSize] + x);
  }
}

void composite_sharp(const CompositeSharp& params, const CompositeSharpInputs<Window>& in, Row out,
                     int count) {
  BOKEH_FOR_CHANNELS(composite_sharp_of, params.channels)(params, in, out, count);
}

const HalfSizeOps& table() {
  static constexpr HalfSizeOps kOps = {
      .halve_map = halve_map,
      .spread_map = spread_map,
      .split_halved = split_halved,
      .flatten = flatten,
      .composite_sharp = composite_sharp,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(HalfSizeOps)
#endif
