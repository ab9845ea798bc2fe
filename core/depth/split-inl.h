// A pixel on a depth edge shows two surfaces. This tells them apart, from the pixels around it
// that show only one. Every judgement is a ramp, not a threshold, so that edges do not flicker.
#if defined(BOKEH_SPLIT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_SPLIT_INL_H
#undef BOKEH_SPLIT_INL_H
#else
#define BOKEH_SPLIT_INL_H
#endif

#include "colour/luminance-inl.h"
#include "depth/scene_ops.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// The channels that find_edges() makes.
enum EdgeChannel { kLayer, kClearOfFarther, kClearOfNearer, kNearest };

struct Extremes {
  Vec least;
  Vec most;
};

// Of the 3x3 pixels.
HWY_INLINE Extremes extremes_around(const Window& window, ptrdiff_t x) {
  Extremes found = {load(window[0][0] + x), load(window[0][0] + x)};
#pragma GCC unroll 9
  for (int i = 0; i < 9; ++i) {
    const Vec layer = load(window[i / 3 - 1][0] + x + (i % 3 - 1));
    found = {hn::Min(found.least, layer), hn::Max(found.most, layer)};
  }
  return found;
}

// A pixel's two surfaces, as the pixels around it show them.
template <size_t kChannels>
class Surfaces {
 public:
  HWY_INLINE Surfaces(Extremes layers, float white)
      : slope_(splat(kSteepness) / at_least(layers.most - layers.least, 1e-3F)),
        offset_(hn::NegMulAdd((layers.most + layers.least) * splat(0.5F), slope_, splat(0.5F))),
        per_white_(splat(1 / white)) {}

  // Takes in the neighbours up to this squared distance, and eight far ones, for where the
  // background shows only between hairs or the map is too tight.
  template <int kFarthest>
  HWY_INLINE void survey(const Windows& in, ptrdiff_t x) {
#pragma GCC unroll 25
    for (int i = 0; i < 25; ++i) {
      const int dx = i % 5 - 2;
      const int dy = i / 5 - 2;
      if (dx * dx + dy * dy <= kFarthest) add_near(in[0][dy], in[1][dy], x + dx, dx, dy);
    }
    constexpr std::array<std::array<int, 2>, 8> kRing = {
        {{-4, 0}, {4, 0}, {0, -4}, {0, 4}, {-3, -3}, {3, -3}, {-3, 3}, {3, 3}}};
#pragma GCC unroll 8
    for (const auto& [dx, dy] : kRing) add_far(in[0][dy], in[1][dy], x + dx);
  }

  HWY_INLINE Pixel<kChannels> front() const { return times(front_, splat(1) / front_weight_); }
  HWY_INLINE Pixel<kChannels> back() const { return times(back_, splat(1) / back_weight_); }

  // The brightest of each, in whites.
  HWY_INLINE Vec front_peak() const { return front_peak_; }
  HWY_INLINE Vec back_peak() const { return back_peak_; }

  // The same among the pixels that are clear of the edge.
  HWY_INLINE Vec pure_front_peak() const { return pure_front_peak_; }
  HWY_INLINE Vec pure_back_peak() const { return pure_back_peak_; }

  HWY_INLINE Vec darkest() const { return darkest_; }

  // From 0 to 1 as some neighbour on that side is clear of the edge.
  HWY_INLINE Vec clear_in_front() const { return clear_in_front_; }
  HWY_INLINE Vec clear_behind() const { return clear_behind_; }

  // Of the front one, by the map alone.
  HWY_INLINE Vec cover() const { return cover_; }

 private:
  // The middle two thirds of a step count as part of both sides.
  static constexpr float kSteepness = 1.5F;
  // What a pixel counts for that is itself on an edge, and a far one.
  static constexpr float kMixedInFront = 0.1F;
  static constexpr float kMixedBehind = 0.03F;
  static constexpr float kFarWeight = 0.02F;
  // How much of its own place and of a neighbour's a camera's pixel takes in, along each axis.
  static constexpr std::array<float, 2> kFootprint = {0.56F, 0.22F};
  // A lamp says little of the background beside it, so its weight is divided by so many whites.
  static constexpr float kLampDiscount = 4;
  static constexpr float kBrightest = 1e6F;  // keeps squares within float's range

  HWY_INLINE Vec share_in_front(Row edges, ptrdiff_t x) const {
    return clamp01(hn::MulAdd(load(edges[kLayer] + x), slope_, offset_));
  }

  HWY_INLINE void add_near(Row edges, Row light, ptrdiff_t x, int dx, int dy) {
    const int distance = dx * dx + dy * dy;
    const Vec nearness = splat(1.0F / static_cast<float>((1 + distance) * (1 + distance)));
    const Pixel<kChannels> pixel = load_pixel<kChannels>(light, x);
    const Vec peak = at_most(peak_of(pixel) * per_white_, kBrightest);
    const Vec in_front = share_in_front(edges, x);
    const Vec behind = splat(1) - in_front;
    const Vec as_front =
        in_front * nearness * (load(edges[kClearOfFarther] + x) + splat(kMixedInFront));
    add_product(front_, pixel, as_front);
    front_weight_ = front_weight_ + as_front;
    add_back(pixel, behind * nearness * (load(edges[kClearOfNearer] + x) + splat(kMixedBehind)),
             peak * peak);
    front_peak_ = hn::Max(front_peak_, peak * in_front);
    if (distance == 4) {
      clear_in_front_ = hn::Max(clear_in_front_, in_front * load(edges[kClearOfFarther] + x));
      clear_behind_ = hn::Max(clear_behind_, behind * load(edges[kClearOfNearer] + x));
    }
    pure_front_peak_ =
        hn::Max(pure_front_peak_, peak * in_front * load(edges[kClearOfFarther] + x));
    pure_back_peak_ = hn::Max(pure_back_peak_, peak * behind * load(edges[kClearOfNearer] + x));
    darkest_ = hn::Min(darkest_, peak);
    back_peak_ = hn::Max(back_peak_, peak * behind);
    if (distance <= 2)
      cover_ =
          hn::MulAdd(in_front, splat(kFootprint[std::abs(dx)] * kFootprint[std::abs(dy)]), cover_);
  }

  HWY_INLINE void add_far(Row edges, Row light, ptrdiff_t x) {
    const Pixel<kChannels> pixel = load_pixel<kChannels>(light, x);
    const Vec peak = at_most(peak_of(pixel) * per_white_, kBrightest);
    const Vec in_front = share_in_front(edges, x);
    add_back(pixel, (splat(1) - in_front) * load(edges[kClearOfNearer] + x) * splat(kFarWeight),
             peak);
    pure_front_peak_ =
        hn::Max(pure_front_peak_, peak * in_front * load(edges[kClearOfFarther] + x));
  }

  HWY_INLINE void add_back(const Pixel<kChannels>& pixel, Vec weight, Vec glare) {
    weight = weight / hn::MulAdd(glare, splat(kLampDiscount), splat(1));
    add_product(back_, pixel, weight);
    back_weight_ = back_weight_ + weight;
  }

  Vec slope_;
  Vec offset_;
  Vec per_white_;
  Pixel<kChannels> front_ = zeros<kChannels>();
  Pixel<kChannels> back_ = zeros<kChannels>();
  Vec front_weight_ = splat(1e-25F);
  Vec back_weight_ = splat(1e-25F);
  Vec front_peak_ = splat(0);
  Vec back_peak_ = splat(0);
  Vec clear_in_front_ = splat(0);
  Vec clear_behind_ = splat(0);
  Vec pure_front_peak_ = splat(0);
  Vec pure_back_peak_ = splat(0);
  Vec darkest_ = splat(kBrightest);
  Vec cover_ = splat(0);
};

template <size_t kChannels>
struct FrontPart {
  Pixel<kChannels> light;  // times the cover
  Vec cover;
  Vec lamp_behind;  // 0 to 1
};

// Where the pixel lies between the two colours, drawn towards the map's cover where they are alike.
template <size_t kChannels>
HWY_INLINE Vec cover_by_colour(const Pixel<kChannels>& pixel, const Pixel<kChannels>& front,
                               const Pixel<kChannels>& back, Vec unit,
                               const Surfaces<kChannels>& around, Vec lamp_behind) {
  constexpr float kDoubt = 0.33F;
  constexpr float kDoubtBesideLamp = 10;
  constexpr float kMostCoverOfLamp = 0.9F;  // a lamp that shows at all is not wholly covered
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
  const Vec tiny = splat(1e-6F) / unit;
  return hn::Max(cover, splat(1) - hn::MulAdd(peak_of(pixel), splat(kMostOfBack), tiny) /
                                       (peak_of(back) + tiny));
}

template <size_t kChannels>
HWY_INLINE FrontPart<kChannels> unmix(const Pixel<kChannels>& pixel,
                                      const Surfaces<kChannels>& around, float white) {
  // Light above white belongs behind, unless the front has the brighter pixel nearby.
  constexpr float kLampWhites = 2;
  constexpr float kLeastShareOfFront = 0.6F;
  constexpr float kBrightestBeforeLamp = 0.25F;
  // A clipped lamp is as bright on its outline as inside, so then the pixels clear of the edge
  // decide.
  constexpr float kDecisiveLead = 0.45F;
  const Vec lead_of_front =
      (around.pure_front_peak() - around.pure_back_peak()) / at_least(around.back_peak(), 1);
  const Vec lamp_behind =
      ramp(lead_of_front, kDecisiveLead, kDecisiveLead / 3) *
      ramp(around.back_peak(), 1, kLampWhites) *
      ramp(around.back_peak() / at_least(around.front_peak(), 1e-9F), kLeastShareOfFront, 1);
  const Vec lamp_in_front = ramp(around.front_peak(), 1, kLampWhites) * (splat(1) - lamp_behind);
  const Vec brightest = at_least(around.darkest(), kBrightestBeforeLamp) * splat(white);
  const Vec dimmed = brightest / hn::Max(peak_of(around.front()), brightest);
  const Pixel<kChannels> front = times(around.front(), mix(splat(1), dimmed, lamp_behind));
  const Pixel<kChannels> back = around.back();
  const Vec unit =
      splat(1 / white) / at_least(hn::Max(around.front_peak(), around.back_peak()), 1e-6F);
  const Vec cover = cover_by_colour(pixel, front, back, unit, around, lamp_behind);

  // What that leaves unexplained is shared by cover, and by how unsure the back's colour is beside
  // the front's. A lamp's is far the least sure.
  constexpr float kBackUnsure = 0.3F;
  constexpr float kBackUnsureBesideLamp = 0.006F;
  constexpr float kLampUnsure = 10;
  const Vec lamp = lamp_behind * around.back_peak() * splat(kLampUnsure);
  const Vec unsure =
      hn::MulAdd(lamp, lamp, mix(splat(kBackUnsure), splat(kBackUnsureBesideLamp), lamp_in_front));
  const Vec open = splat(1) - cover;
  const Vec share = cover * cover / hn::MulAdd(unsure * open, open, cover * cover);
  FrontPart<kChannels> part = {pixel, cover, lamp_behind};
  for (size_t c = 0; c < kChannels; ++c) {
    const Vec guess = cover * front[c];
    const Vec light = hn::MulAdd(hn::NegMulAdd(open, back[c], pixel[c] - guess), share, guess);
    // Neither surface gives less than no light, unless the pixel does.
    part.light[c] =
        hn::MulAdd(at_most(pixel[c], 0), cover, hn::Min(at_least(light, 0), at_least(pixel[c], 0)));
  }
  return part;
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
