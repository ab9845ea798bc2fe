// Splits a pixel on a depth edge into the two surfaces that it shows. This is a small alpha matting
// problem: the front and back colours are estimated from neighbours that show only one surface, and
// the coverage from where the pixel's colour lies between them. Every decision is a ramp rather
// than a threshold, so that edges do not flicker.
//
// Brightness "in whites" is a pixel's largest colour divided by the light of white. A "lamp" is a
// highlight brighter than white.
#if defined(BOKEH_SPLIT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_SPLIT_INL_H
#undef BOKEH_SPLIT_INL_H
#else
#define BOKEH_SPLIT_INL_H
#endif

#include "passes/depth/scene_ops.h"
#include "picture/luminance-inl.h"
#include "picture/unmix-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

using namespace depth_tuning;

// The farthest (least) and the nearest (most) layer number in a neighbourhood.
struct LayerRange {
  Vec least;
  Vec most;
};

// The range of the layer numbers in the 3x3 pixels around x.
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

// Offsets (dx, dy) of distant neighbours. They supply the back colour where the background shows
// only between hairs, or where the depth map's outline is too tight.
constexpr std::array<Offset, 8> kFarRing = {
    {{-4, 0}, {4, 0}, {0, -4}, {0, 4}, {-3, -3}, {3, -3}, {-3, 3}, {3, 3}}};

// Reads the pixels around an edge pixel, and classifies each as part of the front or the back
// surface. `layers` are the layer numbers of those two surfaces.
template <size_t kChannels>
class Neighbours {
 public:
  struct Neighbour {
    Pixel<kChannels> light;
    Vec peak;              // brightness, in whites
    Vec in_front;          // by its layer: 0 for the back surface, to 1 for the front one
    Vec clear_of_farther;  // this and the next are as in EdgeChannel
    Vec clear_of_nearer;
  };

  HWY_INLINE Neighbours(const SplitInputs<Window>& in, ptrdiff_t x, LayerRange layers, float white)
      : in_(in),
        x_(x),
        slope_(splat(kSteepness) / at_least(layers.most - layers.least, 1e-3F)),
        offset_(hn::NegMulAdd((layers.most + layers.least) * splat(0.5F), slope_, splat(0.5F))),
        per_white_(splat(1 / white)) {}

  HWY_INLINE Neighbour at(int dx, int dy) const {
    const Row edges = in_.edges[dy].shifted(x_ + dx);
    const Pixel<kChannels> light = load_pixel<kChannels>(in_.light[dy], x_ + dx);
    return {light, at_most(peak_of(light) * per_white_, kBrightest),
            clamp01(hn::MulAdd(load(in_.layers[dy][0] + x_ + dx), slope_, offset_)),
            load(edges[kClearOfFarther]), load(edges[kClearOfNearer])};
  }

 private:
  // The slope of `in_front` across the step in depth. At 1.5, the middle two thirds of the step
  // count as part of both surfaces. Raising it narrows that band.
  static constexpr float kSteepness = 1.5F;
  static constexpr float kBrightest = 1e6F;  // keeps squares within float's range

  const SplitInputs<Window>& in_;
  ptrdiff_t x_;
  Vec slope_;
  Vec offset_;
  Vec per_white_;
};

// Estimates the colours of an edge pixel's two surfaces, as weighted means of its neighbours. Call
// gather() once, and then read the results.
template <size_t kChannels>
class SurfaceColours {
 public:
  explicit HWY_INLINE SurfaceColours(const Neighbours<kChannels>& neighbours)
      : neighbours_(neighbours) {}

  // Accumulates the neighbours with dx^2 + dy^2 <= kFarthest, and those of kFarRing. Only the first
  // half of kFarRing is used, unless kFarthest is 8, which is the whole 5x5 square.
  template <int kFarthest>
  HWY_INLINE void gather() {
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

  // The brightness of the brightest near neighbour on either surface, in whites.
  HWY_INLINE Vec peak() const { return peak_; }

  // From 0 to 1: how far any neighbour two pixels away shows only the front surface, or only the
  // back one.
  HWY_INLINE Vec clear_in_front() const { return clear_in_front_; }
  HWY_INLINE Vec clear_behind() const { return clear_behind_; }

  // The front surface's coverage of the pixel, estimated from the depth map alone.
  HWY_INLINE Vec coverage() const { return coverage_; }

 private:
  using Neighbour = typename Neighbours<kChannels>::Neighbour;

  // A model of a camera pixel's footprint: the weight of its own position and of each neighbour's,
  // along one axis.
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
      coverage_ = hn::MulAdd(near.in_front,
                             splat(kFootprint[std::abs(dx)] * kFootprint[std::abs(dy)]), coverage_);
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
  Vec coverage_ = splat(0);
};

// Which surface at an edge has a lamp. If no neighbour is brighter than white, neither has.
struct Lamps {
  Vec behind;     // from 0 to 1
  Vec in_front;   // from 0 to 1
  Vec back_peak;  // the brightest neighbour on the back surface, in whites
  Vec darkest;    // the darkest neighbour on either surface, in whites
};

// Fills `lamps` from the neighbours with dx^2 + dy^2 <= farthest. Light above white is assigned to
// the back surface, unless the front surface has the brighter pixel nearby.
template <size_t kChannels>
HWY_NOINLINE void find_lamps(const Neighbours<kChannels>& neighbours, int farthest, Lamps& lamps) {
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

// The front surface's part of an edge pixel.
template <size_t kChannels>
struct FrontPart {
  Pixel<kChannels> light;  // premultiplied by the coverage
  Vec coverage;
};

// Returns the front surface's coverage, from 0 to 1. It projects the pixel's colour P onto the line
// from the back colour B to the front colour F, all divided by `scale`:
//   (dot(P - B, F - B) + prior_weight * the map's coverage) / (|F - B|^2 + prior_weight)
// So where the two colours are alike, the depth map's coverage decides.
template <size_t kChannels>
HWY_INLINE Vec coverage_by_colour(const Pixel<kChannels>& pixel, const Pixel<kChannels>& front,
                                  const Pixel<kChannels>& back, Vec scale,
                                  const SurfaceColours<kChannels>& around, Vec lamp_behind) {
  // A lamp that shows at all is not fully covered, so with a lamp behind the coverage is capped.
  constexpr float kMostCoverageOfLamp = 0.9F;
  const Vec unit = splat(1) / scale;
  Vec projection = splat(0);
  Vec separation = splat(0);
  Vec off_front = splat(0);
  Vec off_back = splat(0);
  Vec prior_weight = lamp_behind * splat(kDoubtBesideLamp);
  for (size_t c = 0; c < (kChannels < 3 ? 1 : 3); ++c) {
    const Vec near = clamp01(front[c] * unit);
    const Vec far = clamp01(back[c] * unit);
    const Vec own = clamp01(pixel[c] * unit);
    projection = hn::MulAdd(own - far, near - far, projection);
    off_front = hn::MulAdd(own - near, own - near, off_front);
    off_back = hn::MulAdd(own - far, own - far, off_back);
    separation = hn::MulAdd(near - far, near - far, separation);
    prior_weight = hn::MulAdd(hn::MulAdd(near, near, far * far), splat(kDoubt), prior_weight);
  }

  // A pixel that matches a surface's unmixed pixels is not a mix, as on a hard outline, and the
  // prior is then dropped. A match is a squared colour difference below this fraction of |F - B|^2.
  constexpr float kAlike = 0.003F;
  const Vec per_alike = splat(1) / hn::MulAdd(separation, splat(kAlike), splat(1e-9F));
  const Vec is_mixed =
      at_most(hn::Min(hn::Max(off_front * per_alike, splat(1) - around.clear_in_front()),
                      hn::Max(off_back * per_alike, splat(1) - around.clear_behind())),
              1);
  prior_weight = hn::MulAdd(prior_weight, is_mixed, splat(1e-7F));
  const Vec coverage = hn::Min(
      at_least(
          hn::MulAdd(prior_weight, around.coverage(), projection) / (separation + prior_weight), 0),
      hn::NegMulAdd(lamp_behind * is_mixed, splat(1 - kMostCoverageOfLamp), splat(1)));

  // A dark pixel cannot be showing much of a bright sky. Raise the coverage until the back surface
  // contributes at most this many times the pixel's own brightness.
  constexpr float kMostOfBack = 2;
  const Vec tiny = splat(1e-6F) * scale;
  return hn::Max(coverage, splat(1) - hn::MulAdd(peak_of(pixel), splat(kMostOfBack), tiny) /
                                          (peak_of(back) + tiny));
}

// Returns the front surface's light and coverage in an edge pixel. The rest of the pixel belongs to
// the back surface.
template <size_t kChannels>
HWY_INLINE FrontPart<kChannels> front_part(const Pixel<kChannels>& pixel,
                                           const SurfaceColours<kChannels>& around,
                                           const Lamps& lamps, float white) {
  Pixel<kChannels> front = around.front();
  if (any(lamps.behind > splat(0))) {
    const Vec brightest = at_least(lamps.darkest, kBrightestFrontOfLamp) * splat(white);
    const Vec dimmed = brightest / hn::Max(peak_of(front), brightest);
    front = times(front, mix(splat(1), dimmed, lamps.behind));
  }
  const Pixel<kChannels> back = around.back();
  const Vec scale = at_least(around.peak(), 1e-6F) * splat(white);
  const Vec coverage = coverage_by_colour(pixel, front, back, scale, around, lamps.behind);

  const Vec lamp = lamps.behind * lamps.back_peak * splat(kLampDeviation);
  const Vec back_variance = hn::MulAdd(
      lamp, lamp, mix(splat(kBackVariance), splat(kBackVarianceBehindLamp), lamps.in_front));
  FrontPart<kChannels> part = {
      light_from<kChannels>({front, coverage}, {back, splat(1) - coverage}, back_variance, pixel),
      coverage};
  // Clamp the front's light to between 0 and the pixel's, so that neither surface is negative. If
  // the pixel itself is negative, share it by coverage between the two.
  for (size_t c = 0; c < kChannels; ++c) {
    part.light[c] = hn::MulAdd(at_most(pixel[c], 0), coverage,
                               hn::Min(at_least(part.light[c], 0), at_least(pixel[c], 0)));
  }
  return part;
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
