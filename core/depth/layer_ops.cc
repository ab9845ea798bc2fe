#include "depth/layer_ops.h"

#include <algorithm>

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "depth/layer_ops.cc"
#include <hwy/foreach_target.h>

#include "depth/ladder-inl.h"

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
        const int cover = i * sheet_channels(params.channels) + params.channels;
        for (const Row& row : scene) {
          const Mask is_there = load(row[cover] + x) > splat(0);
          if (!any(is_there)) continue;
          // Rows have slack that may hold anything, and not every float makes an integer.
          const Vec layer = hn::IfThenElseZero(hn::Abs(load(row[cover + 1] + x)) < splat(1000),
                                               load(row[cover + 1] + x));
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

// `seen` is the cover of this layer and all behind it. Dividing by it, once both are blurred, takes
// what a nearer surface occludes of the layer to be like the rest of the layer.
template <size_t kChannels, int kSheets>
void cut_from(int layer, Row scene, Row out, int count) {
  constexpr int kCover = kChannels;
  const Vec own = splat(static_cast<float>(layer));
  const Vec more_blurred = splat(static_cast<float>(std::abs(layer)) * kMoreBlurred + 1);
  for (int x = 0; x < count; x += kLanes) {
    Pixel<kChannels> light = zeros<kChannels>();
    Vec cover = splat(0);
    // In front of focus, all that is not in the scene lies behind it.
    Vec seen = splat(layer >= 0 ? 1 : 0);
    for (int i = 0; i < kSheets; ++i) {
      const Row sheet = scene.from_channel(i * sheet_channels(kChannels));
      const Vec sheet_cover = load(sheet[kCover] + x);
      if (i > 0 && !any(sheet_cover > splat(0))) break;
      const Vec sheet_layer =
          hn::IfThenElseZero(sheet_cover > splat(0), load(sheet[kCover + 1] + x));
      const Vec nearer_by = sheet_layer - own;
      const Vec share =
          hn::IfThenElseZero(sheet_cover > splat(0), at_least(splat(1) - hn::Abs(nearer_by), 0));
      Pixel<kChannels> own_light = load_pixel<kChannels>(sheet, x);
      for (Vec& channel : own_light) channel = hn::IfThenElseZero(sheet_cover > splat(0), channel);
      add_product(light, own_light, share);
      cover = hn::MulAdd(sheet_cover, share, cover);
      Vec hides = clamp01(nearer_by);
      if (kSheets > 1) hides = hides - clamp01((sheet_layer - more_blurred) * splat(0.5F));
      seen = hn::MulAdd(sheet_cover, splat(layer >= 0 ? 0 : 1) - hides, seen);
    }
    store_pixel(light, out, x);
    store(cover, out[kCover] + x);
    store(seen, out[kCover + 1] + x);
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

// A layer's alpha is its cover / seen, so a surface that is shared by two layers stays opaque.
// Where the layer has no cover this changes nothing, so such places can be skipped.
template <size_t kChannels>
void compose_layer_of(const LayerParams& params, Row blurred, Row composite, int count) {
  constexpr int kShows = kChannels;
  const Vec slack = splat(params.slack);
  for (int x = 0; x < count; x += kLanes) {
    const Vec cover = load(blurred[kChannels] + x);
    const Vec seen = hn::Max(load(blurred[kChannels + 1] + x), cover);
    const Vec shows = load(composite[kShows] + x);
    const Vec eased = hn::IfThenElseZero(shows > seen, slack);
    const Vec gain =
        hn::IfThenElseZero(cover > splat(0), (shows + eased) / at_least(seen + eased, 1e-9F));
    Pixel<kChannels> light = load_pixel<kChannels>(composite, x);
    if (params.layer == 0) {
      Vec spill = splat(1) - shows;
      for (const Vec& channel : light) spill = hn::Max(spill, channel);
      store(hn::IfThenElse(cover > splat(0), spill, splat(1)), composite[kShows + 1] + x);
    }
    add_product(light, load_pixel<kChannels>(blurred, x), gain);
    store_pixel(light, composite, x);
    store(at_least(hn::NegMulAdd(cover, gain, shows), 0), composite[kShows] + x);
  }
}

void compose_layer(const LayerParams& params, Row blurred, Row composite, int count) {
  BOKEH_FOR_CHANNELS(compose_layer_of, params.channels)(params, blurred, composite, count);
}

void lay_over(const Channels& params, const InputRows& in, Row out, int count) {
  const int channels = params.count;
  const auto [front, back, unused] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec shows = load(front[channels] + x);
    for (int c = 0; c < channels; ++c)
      store(hn::MulAdd(shows, load(back[c] + x), load(front[c] + x)), out[c] + x);
    store(shows * load(back[channels] + x), out[channels] + x);
  }
}

void make_backdrop(const Channels& params, const InputRows& in, Row out, int count) {
  // Below these, a cover is the kernel's ripple and a weight is out of the surroundings' reach.
  constexpr float kLeastBackdrop = 0.01F;
  constexpr float kLeastWeight = 1e-12F;
  const int channels = params.count;
  const auto [background, surroundings, unused] = in;
  const auto read = [](Row row, int c, int x, float missing) HWY_ATTR {
    return row.first != nullptr ? load(row[c] + x) : splat(missing);
  };
  for (int x = 0; x < count; x += kLanes) {
    const Vec own_cover = splat(1) - read(background, channels, x, 1);
    const Vec weight = read(surroundings, channels, x, 0);
    const Vec fill = ramp(own_cover, kAmpleCover, 0) / at_least(weight, kLeastWeight);
    const Vec cover = hn::MulAdd(fill, weight, own_cover);
    const Vec scale = splat(1) / at_least(cover, kLeastBackdrop);
    for (int c = 0; c < channels; ++c)
      store(hn::MulAdd(fill, read(surroundings, c, x, 0), read(background, c, x, 0)) * scale,
            out[c] + x);
    store(hn::NegMulAdd(cover, scale, splat(1)), out[channels] + x);
  }
}

template <size_t kChannels>
void finish_of(const Finish& params, const InputRows& in, Row out, int count) {
  constexpr int kShows = kChannels;
  constexpr float kScantCover = 0.05F;  // with less, the pixel's own light makes up the rest
  const float white = params.white;
  const auto [composite, scene, backdrop] = in;
  for (int x = 0; x < count; x += kLanes) {
    Pixel<kChannels> light = load_pixel<kChannels>(composite, x);
    Vec shows = load(composite[kShows] + x);
    if (backdrop.first != nullptr) {
      add_product(light, load_pixel<kChannels>(backdrop, x), shows);
      shows = shows * load(backdrop[kShows] + x);
    }
    Vec cover = splat(1) - shows;
    const Vec own_cover = load(scene[kChannels] + x);
    if (any(cover < splat(kScantCover))) {
      const Mask has_own = own_cover > splat(0);
      const Vec missing = hn::IfThenElseZero(has_own, at_least(splat(kScantCover) - cover, 0));
      Pixel<kChannels> own = load_pixel<kChannels>(scene, x);
      for (Vec& channel : own) channel = hn::IfThenElseZero(has_own, channel);
      add_product(light, own, missing / at_least(own_cover, 1e-6F));
      cover = at_least(cover + missing, 1e-9F);
    }
    store_pixel(times(light, splat(1) / cover), out, x);

    Vec of_source = splat(0);
    Vec of_grain = splat(0);
    if (const Vec spill = load(composite[kShows + 1] + x); any(spill < splat(1))) {
      const Vec layer = load(scene[kChannels + 1] + x);
      of_source = share_of_source(layer, own_cover, spill, white);
      of_grain = ramp(hn::Abs(layer), 1, 0) * clamp01(splat(1) - spill);
    }
    store(of_source, out[kChannels] + x);
    store(of_grain, out[kChannels + 1] + x);
  }
}

void finish(const Finish& params, const InputRows& in, Row out, int count) {
  BOKEH_FOR_CHANNELS(finish_of, params.channels)(params, in, out, count);
}

void join_colours(const Join& params, const InputRows& in, Row out, int count) {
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
      .lay_over = lay_over,
      .make_backdrop = make_backdrop,
      .finish = finish,
      .join_colours = join_colours,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(LayerOps, layer_ops)
#endif
