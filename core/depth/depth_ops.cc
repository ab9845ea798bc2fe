// Row operations behind mattes and depth; depth_params.h lists their inputs and outputs.
#include "depth/depth_ops.h"

#include <algorithm>

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "depth/depth_ops.cc"
#include <hwy/foreach_target.h>

#include "simd/power-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

// sum / weight, going over to the pixel's own light as the weight falls short of `enough`.
struct Average {
  Vec missing;
  Vec inverse;

  HWY_INLINE Average(Vec weight, Vec enough)
      : missing(at_least(enough - weight, 0)), inverse(splat(1) / hn::Max(weight, enough)) {}
  HWY_INLINE Vec of(Vec sum, Vec own) const { return hn::MulAdd(missing, own, sum) * inverse; }
};

void depth_to_layer(const DepthScale& params, const InputRows& in, Row out, int count) {
  const DepthScale s = params;
  const float* depth = in[0][0];
  const auto layer_at = [&](int x) HWY_ATTR {
    const Vec offset = load(depth + x) - splat(s.focus);
    const Vec radius = at_least(hn::Abs(offset) - splat(s.range + 1e-6F), 0) * splat(s.radius);
    const Vec doublings = log2(at_least(radius * splat(1 / s.even_layers), 1));
    const Vec on_ladder =
        hn::MulAdd(doublings, splat(s.layers_per_doubling), at_most(radius, s.even_layers));
    const Vec to_top =
        (radius - splat(s.radius_below_top)) * splat(1 / (s.radius - s.radius_below_top));
    const Vec layer =
        hn::IfThenElse(to_top > splat(0), at_most(to_top, 1) + splat(s.top_layer - 1), on_ladder);
    return hn::CopySignToAbs(snap_to_whole(layer, 1e-3F), offset);
  };
  // Two at once, as each is one long chain.
  for (int x = 0; x < count; x += 2 * kLanes) {
    const Vec first = layer_at(x);
    const Vec second = layer_at(x + kLanes);
    store(first, out[0] + x);
    store(second, out[0] + x + kLanes);
  }
}

// A pixel beside something much nearer may hold that thing's colour, and is not trusted to stand
// for the background.
void describe_scene(const Channels& params, const InputRows& in, Row out, int count) {
  const auto [nearest, layers, light] = in;
  const int channels = params.count;
  for (int x = 0; x < count; x += kLanes) {
    const Vec layer = load(layers[0] + x);
    for (int c = 0; c < channels; ++c) store(load(light[c] + x), out[c] + x);
    store(layer, out[channels] + x);
    store(clamp01(splat(2) - (load(nearest[0] + x) - layer)), out[channels + 1] + x);
  }
}

void cut_layer(const LayerParams& params, const InputRows& in, Row out, int count) {
  const auto [channels, layer] = params;
  const Row scene = in[0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec nearer_by = splat(static_cast<float>(layer)) - load(scene[channels] + x);
    const Vec behind = clamp01(nearer_by);
    Vec cover = at_least(splat(1) - hn::Abs(nearer_by), 0);
    // The first layer behind focus does not reach far enough to do without its doubtful pixels.
    if (layer < -1) cover = cover * load(scene[channels + 1] + x);
    for (int c = 0; c < channels; ++c) {
      const Vec light = load(scene[c] + x);
      store(light * cover, out[c] + x);
      if (layer > 0) store(light * behind, out[channels + 2 + c] + x);
    }
    store(cover, out[channels] + x);
    store(cover + behind, out[channels + 1] + x);
  }
}

void take_side(const Side& params, const InputRows& in, Row out, int count) {
  const auto [channels, first_layer] = params;
  const Row scene = in[0];
  const Vec first = splat(static_cast<float>(first_layer));
  for (int x = 0; x < count; x += kLanes) {
    const Vec layer = load(scene[channels] + x);
    const Vec weight = first_layer > 0
                           ? clamp01(layer - first + splat(1))
                           : clamp01(first - layer + splat(1)) * load(scene[channels + 1] + x);
    for (int c = 0; c < channels; ++c) {
      const Vec light = load(scene[c] + x);
      store(light * weight, out[c] + x);
      if (first_layer > 0) store(light * (splat(1) - weight), out[channels + 2 + c] + x);
    }
    store((first_layer > 0 ? hn::Max(layer, first) : hn::Min(layer, first)) * weight,
          out[channels] + x);
    store(weight, out[channels + 1] + x);
  }
}

void settle_side(const Side& params, const InputRows& in, Row out, int count) {
  const int channels = params.channels;
  const Row sums = in[0];
  for (int c = channels + 1; c < params.side_channels(); ++c) std::copy_n(sums[c], count, out[c]);
  for (int x = 0; x < count; x += kLanes) {
    const Vec weight = load(sums[channels + 1] + x);
    const Vec inverse = hn::IfThenElseZero(weight > splat(1e-6F), splat(1) / weight);
    for (int c = 0; c < channels; ++c) store(load(sums[c] + x) * inverse, out[c] + x);
    store(snap_to_whole(load(sums[channels] + x) * inverse, 1e-3F), out[channels] + x);
  }
}

void cut_side(const LayerParams& params, const InputRows& in, Row out, int count) {
  const auto [channels, layer] = params;
  const Row side = in[0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec nearer_by = splat(static_cast<float>(layer)) - load(side[channels] + x);
    const Vec weight = load(side[channels + 1] + x);
    const Vec behind = clamp01(nearer_by) * weight;
    const Vec cover = at_least(splat(1) - hn::Abs(nearer_by), 0) * weight;
    for (int c = 0; c < channels; ++c) {
      const Vec light = load(side[c] + x);
      store(light * cover, out[c] + x);
      if (layer > 0)
        store(hn::MulAdd(light, behind, load(side[channels + 2 + c] + x)),
              out[channels + 2 + c] + x);
    }
    store(cover, out[channels] + x);
    store(cover + behind + (layer > 0 ? splat(1) - weight : splat(0)), out[channels + 1] + x);
  }
}

void mark_layers(Row layer_and_weight, int first_layer, uint32_t* marks, int count) {
  const auto bit_at = [](Vec place) HWY_ATTR {
    return hn::Set(Bits(), 1) << hn::BitCast(Bits(), hn::ConvertTo(Ints(), place));
  };
  for (int x = 0; x < count; x += kLanes) {
    const Vec layer = load(layer_and_weight[0] + x);
    const auto counts = hn::Or(layer > splat(-2), load(layer_and_weight[1] + x) > splat(0));
    const Vec from_first =
        hn::IfThenElseZero(counts, layer - splat(static_cast<float>(first_layer - 1)));
    const Vec place = at_most(at_least(from_first, 0), kLayersInMark + 1);
    const auto bits = hn::Or(bit_at(place), bit_at(hn::Ceil(place)));
    hn::StoreU(hn::Or(bits, hn::LoadU(Bits(), marks + x)), Bits(), marks + x);
  }
}

// A layer's opacity is its share of what can be seen of it and behind it. What nearer layers hide
// is thereby filled from the layer's own surroundings, and a surface that lies between two layers
// stays opaque. Where a layer has no cover this changes nothing, so such places can be skipped.
void compose_layer(const LayerParams& params, const InputRows& in, Row out, int count) {
  const auto [channels, layer] = params;
  const Row blurred = in[0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec cover = load(blurred[channels] + x);
    const Vec seen = load(blurred[channels + 1] + x);
    const Vec inverse = hn::IfThenElseZero(cover > splat(0),
                                           splat(1) / at_least(hn::Max(seen, cover), kLeastCover));
    const Vec opacity = cover * inverse;
    const Vec through = splat(1) - opacity;
    Vec beneath = load(out[channels] + x);

    // Inside a blurred foreground's outline, one sees past it to a background that the frame does
    // not show. What lies around the outline stands in for it. Deep inside, that also replaces
    // the composite, where the last trace of the same surface in the layer below is opaque and
    // would go with a pop. For the first layers, one pixel is deep.
    Vec kept = splat(1);
    Vec fill = splat(0);
    if (layer > 0) {
      const Vec behind = at_least(seen - cover, 0);
      kept = clamp01(
          hn::MulSub(through, splat(5), splat(0.25F + 1.25F / static_cast<float>(layer * layer))));
      beneath = beneath * kept;
      fill = at_most(opacity * splat(8), 1) * (splat(1) - beneath) / at_least(behind, kLeastCover);
      beneath = hn::MulAdd(fill, behind, beneath);
    }

    // A background must creep in gently under what hides it, or it flickers through a foreground.
    const Vec strength = layer < 0 ? at_most(hn::Max(beneath, seen * splat(5)), 1) : splat(1);

    Vec spill = opacity;
    for (int c = 0; c < channels; ++c) {
      Vec light = load(out[c] + x);
      if (layer > 0) light = hn::MulAdd(fill, load(blurred[channels + 2 + c] + x), light * kept);
      const Vec own = load(blurred[c] + x) * (inverse * strength);
      spill = hn::Max(spill, own);
      store(hn::MulAdd(light, through, own), out[c] + x);
    }
    store(hn::MulAdd(beneath, through, opacity * strength), out[channels] + x);
    if (layer > 0) store(load(out[channels + 1] + x) + spill, out[channels + 1] + x);
  }
}

void finish_layers(const Channels& params, const InputRows& in, Row out, int count) {
  constexpr float kUnseenSpill = 1e-4F;  // a foreground's ripple stays below this
  const auto [composite, scene, unused] = in;
  const int channels = params.count;
  for (int x = 0; x < count; x += kLanes) {
    const Average average(load(composite[channels] + x), splat(0.05F));
    const auto is_short = average.missing > splat(0);
    for (int c = 0; c < channels; ++c) {
      // The scene's light is rarely needed, and comes from far outside the cache.
      const Vec own = hn::AllFalse(Floats(), is_short)
                          ? splat(0)
                          : hn::IfThenElseZero(is_short, load(scene[c] + x));
      store(average.of(load(composite[c] + x), own), out[c] + x);
    }
    const Vec in_focus =
        clamp01(hn::NegMulAdd(hn::Abs(load(scene[channels] + x)), splat(2), splat(1)));
    const Vec clear = clamp01(
        hn::NegMulAdd(load(composite[channels + 1] + x), splat(1 / kUnseenSpill), splat(2)));
    store(in_focus * clear, out[channels] + x);
  }
}

const DepthOps& table() {
  static constexpr DepthOps kOps = {
      .depth_to_layer = depth_to_layer,
      .describe_scene = describe_scene,
      .cut_layer = cut_layer,
      .take_side = take_side,
      .settle_side = settle_side,
      .cut_side = cut_side,
      .mark_layers = mark_layers,
      .compose_layer = compose_layer,
      .finish_layers = finish_layers,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(DepthOps, depth_ops)
#endif
