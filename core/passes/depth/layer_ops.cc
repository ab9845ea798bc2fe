// The SIMD implementation of LayerOps. Highway compiles this file once for each instruction set.
#include "passes/depth/layer_ops.h"

#include <algorithm>

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "passes/depth/layer_ops.cc"
#include <hwy/foreach_target.h>

#include "passes/depth/ladder-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

using namespace depth_tuning;

void mark_layers(const LayerParams& params, const std::array<Row, Cells::kSide>& scene,
                 uint32_t* cells, int count) {
  const IntVec first = splat_int(params.layer);
  const auto mark_at = [&](Vec whole) HWY_ATTR {
    const IntVec bit = hn::And(hn::ConvertTo(Ints(), whole) - first, splat_int(kLayerMarks - 1));
    return hn::Set(Bits(), 1) << hn::BitCast(Bits(), bit);
  };
  for (int block = 0; block < count; block += kBlock) {
    std::array<uint32_t, kBlock> columns;  // NOLINT(*-member-init): filled at once
    for (int x = block; x < block + kBlock; x += kLanes) {
      auto marks = hn::Zero(Bits());
      for (int i = 0; i < params.sheets; ++i) {
        const int sheet = i * sheet_channels(params.channels);
        const int coverage = sheet + coverage_channel(params.channels);
        const int layer_index = sheet + layer_channel(params.channels);
        for (const Row& row : scene) {
          const Mask is_there = load(row[coverage] + x) > splat(0);
          if (!any(is_there)) continue;
          // A row's padding may hold any float, including some that cannot be converted to an
          // integer. Replace those by 0.
          const Vec layer = hn::IfThenElseZero(hn::Abs(load(row[layer_index] + x)) < splat(1000),
                                               load(row[layer_index] + x));
          marks = hn::Or(marks, hn::IfThenElseZero(
                                    hn::RebindMask(Bits(), is_there),
                                    hn::Or(mark_at(hn::Floor(layer)), mark_at(hn::Ceil(layer)))));
        }
      }
      hn::StoreU(marks, Bits(), &columns[x - block]);
    }
    for (int i = 0; i < kBlock; i += Cells::kSide)
      *cells++ = columns[i] | columns[i + 1] | columns[i + 2] | columns[i + 3];
  }
}

uint32_t pack_bit(const uint32_t* cells, int bit) {
  uint32_t word = 0;
  for (int x = 0; x < Cells::kPerWord; x += kLanes) {
    std::array<uint8_t, 8> bytes{};
    hn::StoreMaskBits(Bits(), hn::TestBit(hn::LoadU(Bits(), cells + x), hn::Set(Bits(), 1U << bit)),
                      bytes.data());
    word |= (bytes[0] | uint32_t{bytes[1]} << 8) << x;
  }
  return word;
}

// Cuts one layer from the sheets. A surface belongs to it with the weight max(0, 1 - |surface's
// layer - layer|).
//
// `visible` is the coverage of this layer and everything behind it. After the blur, the layer is
// divided by it. That fills in the part of the layer that nearer surfaces occlude, on the
// assumption that it resembles the rest.
template <size_t kChannels, int kSheets>
void cut_from(int layer, Row scene, Row out, int count) {
  constexpr int kCoverage = coverage_channel(kChannels);
  constexpr int kLayer = layer_channel(kChannels);      // in a sheet
  constexpr int kVisible = visible_channel(kChannels);  // in the output
  const Vec own = splat(static_cast<float>(layer));
  const Vec more_blurred = splat(static_cast<float>(std::abs(layer)) * kMoreBlurred + 1);
  for (int x = 0; x < count; x += kLanes) {
    Pixel<kChannels> light = zeros<kChannels>();
    Vec coverage = splat(0);
    // From layer 0 forwards, anything that the sheets leave out lies behind the layer. So start at
    // 1 and subtract the nearer surfaces. Behind the focus, start at 0 and add up the others.
    Vec visible = splat(layer >= 0 ? 1 : 0);
    for (int i = 0; i < kSheets; ++i) {
      const Row sheet = scene.from_channel(i * sheet_channels(kChannels));
      const Vec sheet_coverage = load(sheet[kCoverage] + x);
      if (i > 0 && !any(sheet_coverage > splat(0))) break;
      const Vec sheet_layer =
          hn::IfThenElseZero(sheet_coverage > splat(0), load(sheet[kLayer] + x));
      const Vec nearer_by = sheet_layer - own;
      const Vec share =
          hn::IfThenElseZero(sheet_coverage > splat(0), at_least(splat(1) - hn::Abs(nearer_by), 0));
      Pixel<kChannels> own_light = load_pixel<kChannels>(sheet, x);
      for (Vec& channel : own_light)
        channel = hn::IfThenElseZero(sheet_coverage > splat(0), channel);
      add_product(light, own_light, share);
      coverage = hn::MulAdd(sheet_coverage, share, coverage);
      Vec occludes = clamp01(nearer_by);
      // Do not extend the layer under a much more blurred foreground: see kMoreBlurred.
      if (kSheets > 1) occludes = occludes - clamp01((sheet_layer - more_blurred) * splat(0.5F));
      visible = hn::MulAdd(sheet_coverage, splat(layer >= 0 ? 0 : 1) - occludes, visible);
    }
    store_pixel(light, out, x);
    store(coverage, out[kCoverage] + x);
    store(visible, out[kVisible] + x);
  }
}

template <size_t kChannels>
void cut_layer_of(const LayerParams& params, Row scene, Row out, int count) {
  (params.sheets == 1 ? cut_from<kChannels, 1> : cut_from<kChannels, 2>)(params.layer, scene, out,
                                                                         count);
}

void cut_layer(const LayerParams& params, Row scene, Row out, int count) {
  BOKEH_FOR_CHANNELS(cut_layer_of, params.channels)(params, scene, out, count);
}

// A blurred layer's alpha is coverage / visible, so a surface that is shared between two layers
// stays opaque. Where the layer has no coverage the composite is unchanged, so callers can skip
// such places.
template <size_t kChannels>
void compose_layer_of(const LayerParams& params, Row blurred, Row composite, int count) {
  constexpr int kTransmittance = transmittance_channel(kChannels);
  constexpr int kSpill = spill_channel(kChannels);      // in the composite
  constexpr int kVisible = visible_channel(kChannels);  // in the blurred layer
  const Vec slack = splat(params.slack);
  for (int x = 0; x < count; x += kLanes) {
    const Vec coverage = load(blurred[coverage_channel(kChannels)] + x);
    const Vec visible = hn::Max(load(blurred[kVisible] + x), coverage);
    const Vec transmittance = load(composite[kTransmittance] + x);
    const Vec applied_slack = hn::IfThenElseZero(transmittance > visible, slack);
    const Vec gain =
        hn::IfThenElseZero(coverage > splat(0), (transmittance + applied_slack) /
                                                    at_least(visible + applied_slack, 1e-9F));
    Pixel<kChannels> light = load_pixel<kChannels>(composite, x);
    if (params.layer == 0) {
      Vec spill = splat(1) - transmittance;
      for (const Vec& channel : light) spill = hn::Max(spill, channel);
      store(hn::IfThenElse(coverage > splat(0), spill, splat(1)), composite[kSpill] + x);
    }
    add_product(light, load_pixel<kChannels>(blurred, x), gain);
    store_pixel(light, composite, x);
    store(at_least(hn::NegMulAdd(coverage, gain, transmittance), 0), composite[kTransmittance] + x);
  }
}

void compose_layer(const LayerParams& params, Row blurred, Row composite, int count) {
  BOKEH_FOR_CHANNELS(compose_layer_of, params.channels)(params, blurred, composite, count);
}

void composite_over(const Channels& params, const CompositeOverInputs<Row>& in, Row out,
                    int count) {
  const int channels = params.count;
  const int of_transmittance = transmittance_channel(channels);
  const auto [front, back] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec transmittance = load(front[of_transmittance] + x);
    for (int c = 0; c < channels; ++c)
      store(hn::MulAdd(transmittance, load(back[c] + x), load(front[c] + x)), out[c] + x);
    store(transmittance * load(back[of_transmittance] + x), out[of_transmittance] + x);
  }
}

void make_backdrop(const Channels& params, const BackdropInputs<Row>& in, Row out, int count) {
  // A coverage below kLeastBackdrop is only the kernel's ripple, and a weight below kLeastWeight is
  // out of the inpainting's reach. Neither is scaled up to full opacity.
  constexpr float kLeastBackdrop = 0.01F;
  constexpr float kLeastWeight = 1e-12F;
  const int channels = params.count;
  const auto [background, surroundings] = in;
  const auto read = [](Row row, int c, int x, float missing)
                        HWY_ATTR { return row ? load(row[c] + x) : splat(missing); };
  for (int x = 0; x < count; x += kLanes) {
    const Vec own_coverage = splat(1) - read(background, transmittance_channel(channels), x, 1);
    const Vec weight = read(surroundings, weight_channel(channels), x, 0);
    const Vec inpainted_gain =
        ramp(own_coverage, kAmpleCoverage, 0) / at_least(weight, kLeastWeight);
    const Vec coverage = hn::MulAdd(inpainted_gain, weight, own_coverage);
    const Vec scale = splat(1) / at_least(coverage, kLeastBackdrop);
    for (int c = 0; c < channels; ++c)
      store(hn::MulAdd(inpainted_gain, read(surroundings, c, x, 0), read(background, c, x, 0)) *
                scale,
            out[c] + x);
    store(hn::NegMulAdd(coverage, scale, splat(1)), out[transmittance_channel(channels)] + x);
  }
}

template <size_t kChannels>
void resolve_of(const ChannelsAndWhite& params, const ResolveInputs<Row>& in, Row out, int count) {
  constexpr int kTransmittance = transmittance_channel(kChannels);
  constexpr int kSpill = spill_channel(kChannels);
  // If the total coverage is below this, the pixel's own unblurred light makes up the difference.
  constexpr float kScantCoverage = 0.05F;
  const float white = params.white;
  const auto [composite, scene, backdrop] = in;
  const Row shares = out.from_channel(kChannels);
  for (int x = 0; x < count; x += kLanes) {
    Pixel<kChannels> light = load_pixel<kChannels>(composite, x);
    Vec transmittance = load(composite[kTransmittance] + x);
    if (backdrop.first != nullptr) {
      add_product(light, load_pixel<kChannels>(backdrop, x), transmittance);
      transmittance = transmittance * load(backdrop[kTransmittance] + x);
    }
    Vec coverage = splat(1) - transmittance;
    const Vec own_coverage = load(scene[coverage_channel(kChannels)] + x);
    if (any(coverage < splat(kScantCoverage))) {
      const Mask has_own = own_coverage > splat(0);
      const Vec missing =
          hn::IfThenElseZero(has_own, at_least(splat(kScantCoverage) - coverage, 0));
      Pixel<kChannels> own = load_pixel<kChannels>(scene, x);
      for (Vec& channel : own) channel = hn::IfThenElseZero(has_own, channel);
      add_product(light, own, missing / at_least(own_coverage, 1e-6F));
      coverage = at_least(coverage + missing, 1e-9F);
    }
    store_pixel(times(light, splat(1) / coverage), out, x);

    Vec of_source = splat(0);
    Vec of_grain = splat(0);
    if (const Vec spill = load(composite[kSpill] + x); any(spill < splat(1))) {
      const Vec layer = load(scene[layer_channel(kChannels)] + x);
      of_source = share_of_source(layer, own_coverage, spill, white);
      of_grain = ramp(hn::Abs(layer), 1, 0) * clamp01(splat(1) - spill);
    }
    store(of_source, shares[kOfSource] + x);
    store(of_grain, shares[kOfGrain] + x);
  }
}

void resolve(const ChannelsAndWhite& params, const ResolveInputs<Row>& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(resolve_of, params.channels)(params, in, out, count);
}

void join_colours(const Join& params, const JoinInputs<Row>& in, Row out, int count) {
  const auto [green, red, blue] = in;
  const int share = params.light;
  for (int c = 0; c < params.all; ++c)
    std::copy_n((c == 0 ? red : c == 2 ? blue : green)[c], count, out[c]);
  if (share == params.all) return;
  for (int x = 0; x < count; x += kLanes)
    store(hn::Min(load(green[share] + x), hn::Min(load(red[share] + x), load(blue[share] + x))),
          out[share] + x);
}

const LayerOps& table() {
  static constexpr LayerOps kOps = {
      .mark_layers = mark_layers,
      .pack_bit = pack_bit,
      .cut_layer = cut_layer,
      .compose_layer = compose_layer,
      .composite_over = composite_over,
      .make_backdrop = make_backdrop,
      .resolve = resolve,
      .join_colours = join_colours,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(LayerOps)
#endif
