// A pixel on a depth edge shows two surfaces. This tells them apart, from the pixels around it
// that show only one. Every judgement is a ramp, not a threshold, so that edges do not flicker.
#if defined(BOKEH_SPLIT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_SPLIT_INL_H
#undef BOKEH_SPLIT_INL_H
#else
#define BOKEH_SPLIT_INL_H
#endif

#include "colour/luminance-inl.h"
#include "colour/unmix-inl.h"
#include "depth/scene_ops.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

using namespace depth_tuning;

// The inputs of split_surfaces().
enum SplitInput : size_t { kEdges, kLayers, kLight };

struct LayerRange {
  Vec least;
  Vec most;
};

// Of the 3x3 pixels.
HWY_INLINE LayerRange range_around(const Window& window, ptrdiff_t x) {
  LayerRange found = {load(window[0][0] + x), load(window[0][0] + x)};
#pragma GCC unroll 9
  for (int i = 0; i < 9; ++i) {
    const Vec layer = load(window[i / 3 - 1][0] + x + (i % 3 - 1));
    found = {hn::Min(found.least, layer), hn::Max(found.most, layer)};
  }
  return found;
}

using Offset = std::array<int, 2>;

// For where the background shows only between hairs, or the map is too tight.
constexpr std::array<Offset, 8> kFarRing = {
    {{-4, 0}, {4, 0}, {0, -4}, {0, 4}, {-3, -3}, {3, -3}, {-3, 3}, {3, 3}}};

// The pixels around an edge, and the side of it that each is on.
template <size_t kChannels>
class Neighbours {
 public:
  struct Neighbour {
    Pixel<kChannels> light;
    Vec peak;  // in whites
    Vec in_front;
    Vec clear_of_farther;
    Vec clear_of_nearer;
  };

  HWY_INLINE Neighbours(const Windows& in, ptrdiff_t x, LayerRange layers, float white)
      : in_(in),
        x_(x),
        slope_(splat(kSteepness) / at_least(layers.most - layers.least, 1e-3F)),
        offset_(hn::NegMulAdd((layers.most + layers.least) * splat(0.5F), slope_, splat(0.5F))),
        per_white_(splat(1 / white)) {}

  HWY_INLINE Neighbour at(int dx, int dy) const {
    const Row edges = in_[kEdges][dy].shifted(x_ + dx);
    const Pixel<kChannels> light = load_pixel<kChannels>(in_[kLight][dy], x_ + dx);
    return {light, at_most(peak_of(light) * per_white_, kBrightest),
            clamp01(hn::MulAdd(load(in_[kLayers][dy][0] + x_ + dx), slope_, offset_)),
            load(edges[kClearOfFarther]), load(edges[kClearOfNearer])};
  }

 private:
  // The middle two thirds of a step count as part of both sides.
  static constexpr float kSteepness = 1.5F;
  static constexpr float kBrightest = 1e6F;  // keeps squares within float's range

  const Windows& in_;
  ptrdiff_t x_;
  Vec slope_;
  Vec offset_;
  Vec per_white_;
};

// A pixel's two surfaces, as the pixels around it show them.
template <size_t kChannels>
class Surfaces {
 public:
  explicit HWY_INLINE Surfaces(const Neighbours<kChannels>& neighbours) : neighbours_(neighbours) {}

  // Takes in the neighbours up to this squared distance, and the far ring: half of it, unless that
  // is all 5x5.
  template <int kFarthest>
  HWY_INLINE void survey() {
#pragma GCC unroll 25
    for (int i = 0; i < 25; ++i) {
      const int dx = i % 5 - 2;
      const int dy = i / 5 - 2;
      if (dx * dx + dy * dy <= kFarthest) add_near(neighbours_.at(dx, dy), dx, dy);
    }
    constexpr size_t kFar = kFarthest == 8 ? kFarRing.size() : kFarRing.size() / 2;
#pragma GCC unroll 8
    for (size_t i = 0; i < kFar; ++i) {
      const Neighbour far = neighbours_.at(kFarRing[i][0], kFarRing[i][1]);
      add_back(far, far.clear_of_nearer * splat(kFarRingWeight / kFar), far.peak);
    }
  }

  HWY_INLINE Pixel<kChannels> front() const { return times(front_, splat(1) / front_weight_); }
  HWY_INLINE Pixel<kChannels> back() const { return times(back_, splat(1) / back_weight_); }

  // The brightest of either, in whites.
  HWY_INLINE Vec peak() const { return peak_; }

  // From 0 to 1 as some neighbour on that side is clear of the edge.
  HWY_INLINE Vec clear_in_front() const { return clear_in_front_; }
  HWY_INLINE Vec clear_behind() const { return clear_behind_; }

  // Of the front one, by the map alone.
  HWY_INLINE Vec cover() const { return cover_; }

 private:
  using Neighbour = typename Neighbours<kChannels>::Neighbour;

  // How much of its own place and of a neighbour's a camera's pixel takes in, along each axis.
  static constexpr std::array<float, 2> kFootprint = {0.56F, 0.22F};

  HWY_INLINE void add_near(const Neighbour& near, int dx, int dy) {
    const int distance = dx * dx + dy * dy;
    const float nearness = 1.0F / static_cast<float>((1 + distance) * (1 + distance));
    const auto weight = [&](Vec clear, float if_mixed) HWY_ATTR {
      return hn::MulAdd(clear, splat(nearness), splat(if_mixed * nearness));
    };
    const Vec as_front = near.in_front * weight(near.clear_of_farther, kMixedInFront);
    add_product(front_, near.light, as_front);
    front_weight_ = front_weight_ + as_front;
    add_back(near, weight(near.clear_of_nearer, kMixedBehind), near.peak * near.peak);
    peak_ = hn::Max(peak_, near.peak);
    if (distance == 4) {
      clear_in_front_ = hn::Max(clear_in_front_, near.in_front * near.clear_of_farther);
      clear_behind_ = hn::Max(
          clear_behind_, hn::NegMulAdd(near.in_front, near.clear_of_nearer, near.clear_of_nearer));
    }
    if (distance <= 2)
      cover_ = hn::MulAdd(near.in_front, splat(kFootprint[std::abs(dx)] * kFootprint[std::abs(dy)]),
                          cover_);
  }

  HWY_INLINE void add_back(const Neighbour& neighbour, Vec weight, Vec glare) {
    weight = hn::NegMulAdd(neighbour.in_front, weight, weight) /
             hn::MulAdd(glare, splat(kLampBehind), splat(1));
    add_product(back_, neighbour.light, weight);
    back_weight_ = back_weight_ + weight;
  }

  const Neighbours<kChannels>& neighbours_;
  Pixel<kChannels> front_ = zeros<kChannels>();
  Pixel<kChannels> back_ = zeros<kChannels>();
  Vec front_weight_ = splat(1e-25F);
  Vec back_weight_ = splat(1e-25F);
  Vec peak_ = splat(0);
  Vec clear_in_front_ = splat(0);
  Vec clear_behind_ = splat(0);
  Vec cover_ = splat(0);
};

// Which side of an edge has a lamp, from 0 to 1. Without any light above white, neither has.
struct Lamps {
  Vec behind;
  Vec in_front;
  Vec back_peak;  // in whites
  Vec darkest;
};

// Light above white belongs behind, unless the front has the brighter pixel nearby.
template <size_t kChannels>
HWY_NOINLINE void find_lamps(const Neighbours<kChannels>& neighbours, int farthest, Lamps& lamps) {
  constexpr float kLampWhites = 2;
  constexpr float kLeastShareOfFront = 0.6F;
  // A clipped lamp is as bright on its outline as inside, so then the pixels clear of the edge
  // decide.
  constexpr float kDecisiveLead = 0.45F;
  Vec front = splat(0);
  Vec back = splat(0);
  Vec pure_front = splat(0);
  Vec pure_back = splat(0);
  Vec darkest = neighbours.at(0, 0).peak;
  for (int i = 0; i < 25; ++i) {
    const int dx = i % 5 - 2;
    const int dy = i / 5 - 2;
    if (dx * dx + dy * dy > farthest) continue;
    const auto near = neighbours.at(dx, dy);
    const Vec as_front = near.peak * near.in_front;
    const Vec as_back = near.peak - as_front;
    front = hn::Max(front, as_front);
    back = hn::Max(back, as_back);
    pure_front = hn::Max(pure_front, as_front * near.clear_of_farther);
    pure_back = hn::Max(pure_back, as_back * near.clear_of_nearer);
    darkest = hn::Min(darkest, near.peak);
  }
  for (const auto& [dx, dy] : kFarRing) {
    const auto far = neighbours.at(dx, dy);
    pure_front = hn::Max(pure_front, far.peak * far.in_front * far.clear_of_farther);
  }
  const Vec lead_of_front = (pure_front - pure_back) / at_least(back, 1);
  const Vec behind = ramp(lead_of_front, kDecisiveLead, kDecisiveLead / 3) *
                     ramp(back, 1, kLampWhites) *
                     ramp(back / at_least(front, 1e-9F), kLeastShareOfFront, 1);
  lamps = {behind, ramp(front, 1, kLampWhites) * (splat(1) - behind), back, darkest};
}

template <size_t kChannels>
struct FrontPart {
  Pixel<kChannels> light;  // times the cover
  Vec cover;
};

// Where the pixel lies between the two colours, drawn towards the map's cover where they are alike.
template <size_t kChannels>
HWY_INLINE Vec cover_by_colour(const Pixel<kChannels>& pixel, const Pixel<kChannels>& front,
                               const Pixel<kChannels>& back, Vec scale,
                               const Surfaces<kChannels>& around, Vec lamp_behind) {
  constexpr float kMostCoverOfLamp = 0.9F;  // a lamp that shows at all is not wholly covered
  const Vec unit = splat(1) / scale;
  Vec along = splat(0);
  Vec apart = splat(0);
  Vec off_front = splat(0);
  Vec off_back = splat(0);
  Vec doubt = lamp_behind * splat(kDoubtBesideLamp);
  for (size_t c = 0; c < (kChannels < 3 ? 1 : 3); ++c) {
    const Vec near = clamp01(front[c] * unit);
    const Vec far = clamp01(back[c] * unit);
    const Vec own = clamp01(pixel[c] * unit);
    along = hn::MulAdd(own - far, near - far, along);
    off_front = hn::MulAdd(own - near, own - near, off_front);
    off_back = hn::MulAdd(own - far, own - far, off_back);
    apart = hn::MulAdd(near - far, near - far, apart);
    doubt = hn::MulAdd(hn::MulAdd(near, near, far * far), splat(kDoubt), doubt);
  }

  // A pixel that is just like its own side's clear pixels is no mix, as on a hard outline.
  constexpr float kAlike = 0.003F;  // of the squared distance between the two colours
  const Vec per_alike = splat(1) / hn::MulAdd(apart, splat(kAlike), splat(1e-9F));
  const Vec is_mixed =
      at_most(hn::Min(hn::Max(off_front * per_alike, splat(1) - around.clear_in_front()),
                      hn::Max(off_back * per_alike, splat(1) - around.clear_behind())),
              1);
  doubt = hn::MulAdd(doubt, is_mixed, splat(1e-7F));
  const Vec cover =
      hn::Min(at_least(hn::MulAdd(doubt, around.cover(), along) / (apart + doubt), 0),
              hn::NegMulAdd(lamp_behind * is_mixed, splat(1 - kMostCoverOfLamp), splat(1)));

  // Nor can a dark pixel be open to much of a bright sky.
  constexpr float kMostOfBack = 2;  // over what the pixel holds
  const Vec tiny = splat(1e-6F) * scale;
  return hn::Max(cover, splat(1) - hn::MulAdd(peak_of(pixel), splat(kMostOfBack), tiny) /
                                       (peak_of(back) + tiny));
}

template <size_t kChannels>
HWY_INLINE FrontPart<kChannels> front_part(const Pixel<kChannels>& pixel,
                                           const Surfaces<kChannels>& around, const Lamps& lamps,
                                           float white) {
  Pixel<kChannels> front = around.front();
  if (any(lamps.behind > splat(0))) {
    const Vec brightest = at_least(lamps.darkest, kBrightestFrontOfLamp) * splat(white);
    const Vec dimmed = brightest / hn::Max(peak_of(front), brightest);
    front = times(front, mix(splat(1), dimmed, lamps.behind));
  }
  const Pixel<kChannels> back = around.back();
  const Vec scale = at_least(around.peak(), 1e-6F) * splat(white);
  const Vec cover = cover_by_colour(pixel, front, back, scale, around, lamps.behind);

  const Vec lamp = lamps.behind * lamps.back_peak * splat(kLampDeviation);
  const Vec back_variance = hn::MulAdd(
      lamp, lamp, mix(splat(kBackVariance), splat(kBackVarianceBehindLamp), lamps.in_front));
  FrontPart<kChannels> part = {
      light_from<kChannels>({front, cover}, {back, splat(1) - cover}, back_variance, pixel), cover};
  // Neither surface gives less than no light, unless the pixel does.
  for (size_t c = 0; c < kChannels; ++c) {
    part.light[c] = hn::MulAdd(at_most(pixel[c], 0), cover,
                               hn::Min(at_least(part.light[c], 0), at_least(pixel[c], 0)));
  }
  return part;
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
