// The SIMD implementation of SceneOps. Highway compiles this file once for each instruction set.
#include "passes/depth/scene_ops.h"

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "passes/depth/scene_ops.cc"
#include <hwy/foreach_target.h>

#include "passes/depth/ladder-inl.h"
#include "passes/depth/split-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

void layer_of_value(const Ladder& params, const Row& in, Row out, int count) {
  const Ladder ladder = params;
  const float* values = in[0];
  for (int x = 0; x < count; x += kLanes) store(layer_on(ladder, load(values + x)), out[0] + x);
}

// The maximum of one Extreme channel over the 3x3 cells around x.
HWY_INLINE Vec max_around(const Window& cells, int channel, int x) {
  Vec most = load(cells[0][channel] + x);
#pragma GCC unroll 9
  for (int i = 0; i < 9; ++i)
    most = hn::Max(most, load(cells[i / 3 - 1][channel] + x + (i % 3 - 1)));
  return most;
}

void mark_cells(const DepthMarks& params, const MarkInputs<Window>& in, Row out, int count) {
  const DepthMarks marks = params;
  const bool has_matte = static_cast<bool>(in.matte);
  const auto whole = [](int layer) HWY_ATTR { return splat(static_cast<float>(layer)); };
  for (int x = 0; x < count; x += kLanes) {
    // 1 - the least alpha in the 3x3 cells. It is 0 deep inside the subject, which clears the
    // marks.
    const Vec background = has_matte ? splat(1) + max_around(in.matte, kNegatedMin, x) : splat(1);
    const auto mark = [&](int kind, Vec value)
                          HWY_ATTR { store(hn::Min(value, background), out[kind] + x); };
    const Vec nearest = layer_on(marks.ladder, max_around(in.map, kMax, x));
    const Vec farthest = layer_on(marks.ladder, hn::Neg(max_around(in.map, kNegatedMin, x)));
    const Vec most =
        marks.is_enlarged ? nearest : layer_on(marks.ladder, load(in.map[0][kMax] + x));
    const Vec least = marks.is_enlarged
                          ? farthest
                          : layer_on(marks.ladder, hn::Neg(load(in.map[0][kNegatedMin] + x)));
    for (const int kind : {kFine, kUpToCoarse}) {
      const Span layers = marks.up_to_level[kind - kFine];
      mark(kind, hn::Min(most - whole(layers.begin - 1), whole(layers.end) - least));
    }
    for (int level = 1; level <= kLastMarkedLevel; ++level) {
      const Span finer = marks.up_to_level[level - 1];
      mark(side_mark(Side::behind, level), whole(finer.begin) - least);
      mark(side_mark(Side::in_front, level), most - whole(finer.end - 1));
    }
    const Vec step = nearest - farthest - splat(marks.ladder.least_step);
    mark(kEdge, step);
    mark(kForegroundEdge, hn::Min(step, nearest));
    if (!has_matte) continue;
    mark(kOverSubject, most - whole(marks.first_over_subject - 1));
    // Test the 3x3 cells, so that the soft edge of a nearer object is not mistaken for a surface
    // behind the subject.
    const Mask is_behind = max_around(in.map, kMax, x) <= splat(marks.subject_depth);
    mark(kOverButBehindSubject,
         hn::IfThenElseZero(is_behind, most - whole(marks.first_over_subject - 1)));
    mark(kOutline, load(in.matte[0][kMax] + x));
    store(load(in.matte[0][kMax] + x), out[kSubject] + x);
    store(background, out[kBackground] + x);
  }
}

void find_edges(const Ladder& params, const Window& in, Row out, int count) {
  const float least_step = params.least_step;
  const auto is_step = [&](Vec rise) HWY_ATTR { return ramp(rise, least_step, 2 * least_step); };
  const Window layers = in;
  for (int x = 0; x < count; x += kLanes) {
    const float* here = layers[0][0] + x;
    const Vec layer = load(here);
    const LayerRange around = range_around(layers, x);
    const Vec wide = hn::Max(hn::Max(hn::Max(load(layers[-2][0] + x), load(layers[2][0] + x)),
                                     hn::Max(load(here - 2), load(here + 2))),
                             around.most);
    if (!any(hn::Max(wide - layer, layer - around.least) > splat(least_step))) {
      store(splat(1), out[kClearOfFarther] + x);
      store(splat(1), out[kClearOfNearer] + x);
      continue;
    }
    const Vec beside_farther = is_step(layer - around.least);
    const Vec beside_nearer = is_step(around.most - layer);
    // A depth map's outline may be too tight, and the part of a blurred foreground that it misses
    // would stay sharp. So edges of foregrounds extend one pixel farther out.
    const Vec near_foreground = is_step((wide - layer) * splat(0.5F)) * ramp(wide, 0.5F, 1.5F);
    store(splat(1) - beside_farther, out[kClearOfFarther] + x);
    store(splat(1) - hn::Max(beside_nearer, near_foreground), out[kClearOfNearer] + x);
    store(mix(wide, around.most, hn::Max(beside_nearer, beside_farther)), out[kNearestLayer] + x);
  }
}

// Returns a pixel's weight in the blur, from kLeastTrust to 1. Beside a nearer object, where
// `clear` is 0, the pixel may be contaminated by that object's colour. It then gets a low weight,
// but only if its layer is blurred enough for its neighbours to fill in for it.
HWY_INLINE Vec trust_in(Vec layer, Vec clear) {
  return at_least(hn::Max(clear, ramp(layer, kBlurredLayer, kBlurredLayer / 2)), kLeastTrust);
}

// Tests whether a nearer object is so much brighter than the pixel's surface that a trace of its
// colour would glow there. Returns 1 up to a ratio of kOutshone / 3, falling to 0 at kOutshone.
// There is a result for each of `layers`: the pixel's own layer, and the farthest one next to it.
template <size_t kChannels>
HWY_INLINE std::array<Vec, 2> not_outshone(const SplitInputs<Window>& in, ptrdiff_t x,
                                           std::array<Vec, 2> layers) {
  constexpr std::array<Offset, 4> kAround = {{{-3, 0}, {3, 0}, {0, -3}, {0, 3}}};
  std::array<Vec, kAround.size()> peaks;
  Vec own = peak_of(load_pixel<kChannels>(in.light[0], x));
  Vec brightest = splat(0);
#pragma GCC unroll 4
  for (size_t i = 0; i < kAround.size(); ++i) {
    peaks[i] = peak_of(load_pixel<kChannels>(in.light[kAround[i][1]], x + kAround[i][0]));
    own = hn::Min(own, peaks[i]);
    brightest = hn::Max(brightest, peaks[i]);
  }
  if (!any(brightest > own * splat(kOutshone / 4))) return {splat(1), splat(1)};
  for (Vec& layer : layers) {
    Vec nearer = splat(0);
#pragma GCC unroll 4
    for (size_t i = 0; i < kAround.size(); ++i) {
      const Vec other = load(in.layers[kAround[i][1]][0] + x + kAround[i][0]);
      nearer = hn::Max(nearer, peaks[i] * ramp(other - layer, 1, 2));
    }
    layer = ramp(nearer / at_least(own, 1e-9F), kOutshone, kOutshone / 3);
  }
  return layers;
}

// The slow path of split_surfaces_of(), for a vector of pixels on or near a depth edge. It
// overwrites the defaults that the caller has stored in `out`. `clear` is 1 if no nearer object is
// close enough to have bled colour into the pixel.
template <size_t kChannels>
HWY_NOINLINE void split_edge(const Split& params, const SplitInputs<Window>& in, ptrdiff_t x,
                             Vec clear, Row out) {
  constexpr int kCoverage = coverage_channel(kChannels);
  constexpr int kLayer = layer_channel(kChannels);
  const float white = params.white;
  const Row edges = in.edges[0];
  const Row back = out.from_channel(sheet_channels(kChannels));
  const Pixel<kChannels> pixel = load_pixel<kChannels>(in.light[0], x);
  const Vec layer = load(in.layers[0][0] + x);
  const Vec off_edge = hn::Min(load(edges[kClearOfFarther] + x), load(edges[kClearOfNearer] + x));
  const LayerRange layers = {range_around(in.layers, x).least, load(edges[kNearestLayer] + x)};

  std::array<Vec, 2> unaffected = {clear, splat(1)};
  if (params.colour_bleed > 1) unaffected = not_outshone<kChannels>(in, x, {layer, layers.least});
  const Vec trust = trust_in(
      layer, hn::Max(hn::Max(clear, unaffected[0]), ramp(peak_of(pixel), white, 2 * white)));
  const auto is_wanted = [&](Vec surface) HWY_ATTR {
    return hn::And(surface > splat(static_cast<float>(params.layers.begin - 1)),
                   surface < splat(static_cast<float>(params.layers.end)));
  };
  const Mask is_mixed =
      hn::And(off_edge < splat(1), hn::Or(is_wanted(layers.least), is_wanted(layers.most)));
  if (!any(is_mixed)) {
    store_pixel(times(pixel, trust), out, x);
    store(trust, out[kCoverage] + x);
    return;
  }

  const Neighbours<kChannels> neighbours(in, x, layers, white);
  SurfaceColours<kChannels> around(neighbours);
  const int farthest = params.neighbourhood;
  if (farthest == 8) around.template gather<8>();
  if (farthest == 4) around.template gather<4>();
  if (farthest == 2) around.template gather<2>();
  Lamps lamps = {splat(0), splat(0), splat(0), splat(0)};
  if (any(around.peak() > splat(1))) find_lamps(neighbours, farthest, lamps);
  const FrontPart<kChannels> part = front_part(pixel, around, lamps, white);
  const Vec back_layer = mix(layers.least, layer, off_edge);
  const Vec front_trust = hn::IfThenElse(is_mixed, splat(1), trust);
  const Vec back_trust = hn::IfThenElseZero(
      is_mixed, trust_in(back_layer, hn::Max(hn::Max(off_edge, lamps.behind), unaffected[1])));
  const Vec coverage = hn::IfThenElse(is_mixed, part.coverage, splat(1));
  for (int c = 0; c < kCoverage; ++c) {
    const Vec front = hn::IfThenElse(is_mixed, part.light[c], pixel[c]);
    store(front * front_trust, out[c] + x);
    store((pixel[c] - front) * back_trust, back[c] + x);
  }
  store(coverage * front_trust, out[kCoverage] + x);
  store(hn::IfThenElse(is_mixed, mix(layers.most, layer, off_edge), layer), out[kLayer] + x);
  store((splat(1) - coverage) * back_trust, back[kCoverage] + x);
  store(back_layer, back[kLayer] + x);
}

// Stores each pixel as a single opaque surface, and then redoes the vectors near a depth edge.
template <size_t kChannels>
void split_surfaces_of(const Split& params, const SplitInputs<Window>& in, Row out, int count) {
  constexpr int kCoverage = coverage_channel(kChannels);
  constexpr int kLayer = layer_channel(kChannels);
  const int bleed = params.colour_bleed - 1;
  const Row light = in.light[0];
  const float* layers = in.layers[0][0];
  const Row edges = in.edges[0];
  const float* above = in.edges[-bleed][kClearOfNearer];
  const float* below = in.edges[bleed][kClearOfNearer];
  for (int x = 0; x < count; x += kLanes) {
    store_pixel(load_pixel<kChannels>(light, x), out, x);
    store(splat(1), out[kCoverage] + x);
    store(load(layers + x), out[kLayer] + x);
    store(splat(0), out[sheet_channels(kChannels) + kCoverage] + x);
    const Vec off_edge = hn::Min(load(edges[kClearOfFarther] + x), load(edges[kClearOfNearer] + x));
    const Vec clear = hn::Min(hn::Min(load(above + x - bleed), load(above + x + bleed)),
                              hn::Min(load(below + x - bleed), load(below + x + bleed)));
    if (any(hn::Min(off_edge, clear) < splat(1))) split_edge<kChannels>(params, in, x, clear, out);
  }
}

void split_surfaces(const Split& params, const SplitInputs<Window>& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(split_surfaces_of, params.channels)(params, in, out, count);
}

const SceneOps& table() {
  static constexpr SceneOps kOps = {
      .layer_of_value = layer_of_value,
      .mark_cells = mark_cells,
      .find_edges = find_edges,
      .split_surfaces = split_surfaces,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(SceneOps)
#endif
