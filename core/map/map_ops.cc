#include "map/map_ops.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "map/map_ops.cc"
#include <hwy/foreach_target.h>

#include "bokeh.h"
#include "colour/luminance-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

void plain_lerp(const float* from, const float* to, float share, float* out, int count) {
  for (int x = 0; x < count; x += kLanes)
    store((load(to + x) - load(from + x)) * splat(share) + load(from + x), out + x);
}

// Unfused, as above. A grey is exactly itself.
HWY_INLINE Vec brightness_at(const InputRows& in, int x) {
  const auto& [first, others, alpha] = in;
  Vec brightness = load(first[0] + x);
  if (others.first != nullptr) {
    const Vec green = load(others[0] + x);
    brightness = (brightness - green) * splat(kRedWeight) +
                 ((load(others[1] + x) - green) * splat(kBlueWeight) + green);
  }
  return alpha.first != nullptr ? brightness * load(alpha[0] + x) : brightness;
}

void value_of_brightness(const Levels& params, const InputRows& in, Row out, int count) {
  constexpr float kRounding = 4e-6F;  // must not keep white from being 1
  const auto [black, gain, invert] = params;
  for (int x = 0; x < count; x += kLanes) {
    Vec value = at_least((brightness_at(in, x) - splat(black)) * splat(gain), 0);
    value = hn::IfThenElse(value > splat(1 - kRounding), splat(1), value);
    store(invert ? splat(1) - value : value, out[0] + x);
  }
}

void value_of_distance(const Distances& params, const InputRows& in, Row out, int count) {
  constexpr float kNearest = 1e-6F;  // metres
  const auto [unit, hole_from] = params;
  for (int x = 0; x < count; x += kLanes) {
    const Vec number = brightness_at(in, x);
    const Mask is_known = hn::And(number<splat(hole_from), number> splat(0));
    const Vec metres = hn::IfThenElse(number < splat(BOKEH_FARTHEST), number * splat(unit), number);
    const Vec value = splat(1) / at_most(at_least(metres, kNearest), BOKEH_FARTHEST);
    store(hn::IfThenElseZero(is_known, value), out[0] + x);
    store(hn::IfThenElseZero(is_known, splat(1)), out[1] + x);
  }
}

void find_labels(const float& threshold, const InputRows& in, Row out, int count) {
  const Vec least = splat(threshold);
  for (int x = 0; x < count; x += kLanes)
    store(hn::IfThenElseZero(peak_of(load_pixel<3>(in[0], x)) > least, splat(1)), out[0] + x);
}

void fill_holes(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  const auto [around, own, unused] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec guess = load(around[0] + x) / at_least(load(around[1] + x), 1e-30F);
    store(hn::MulAdd(splat(1) - load(own[1] + x), guess, load(own[0] + x)), out[0] + x);
  }
}

void extremes_of_block(Row upper, Row lower, bool of_values, Row out, int count) {
  const auto greatest = [&](int c, const auto& measure) HWY_ATTR {
    const float* above = upper[of_values ? 0 : c];
    const float* below = lower[of_values ? 0 : c];
    const auto column = [&](ptrdiff_t x) HWY_ATTR {
      return hn::Max(measure(load(above + x)), measure(load(below + x)));
    };
    for (ptrdiff_t x = 0; x < count; x += kLanes) {
      const Phases most = phases_of(column(2 * x), column(2 * x + kLanes));
      store(hn::Max(most.even, most.odd), out[c] + x);
    }
  };
  for (int c = 0; c < (of_values ? 1 : kExtremes); ++c)
    greatest(c, [](Vec v) HWY_ATTR { return v; });
  if (of_values) greatest(kMinusLeast, [](Vec v) HWY_ATTR { return hn::Neg(v); });
}

void mark_cover(const NoParams& /*params*/, const Windows& in, Row out, int count) {
  const Row extremes = in[0][0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec open = splat(1) + load(extremes[kMinusLeast] + x);
    const Vec covered = load(extremes[kGreatest] + x);
    store(open, out[kOpen] + x);
    store(covered, out[kCovered] + x);
    store(hn::Min(open, covered), out[kGrey] + x);
  }
}

// The lesser change to either side, if both go one way: 0 on a plateau, a hard step or a wire.
HWY_INLINE Vec steady_slope(Vec before, Vec value, Vec after) {
  const Vec rise = value - before;
  const Vec next = after - value;
  return at_least(hn::Max(hn::Min(rise, next), hn::Neg(hn::Max(rise, next))), 0);
}

// Pushes a value away from the middle of its window's extremes, which on an even gradient it is
// already. It moves no further than its own slope would take it in a few pixels, so what is flat
// stays where it is, though it lies between two other surfaces.
void steepen(const Steepen& params, const Windows& in, Row out, int count) {
  constexpr float kGentleSlope =
      0.03F;                           // of the step, in each pixel; that much is the ground's own
  constexpr float kUnevenness = 0.2F;  // of the least step
  constexpr float kSlopePixels = 5;
  const auto [least_step, gain] = params;
  const Row extremes = in[0][0];
  const float* above = in[1][-1][0];
  const float* middle = in[1][0][0];
  const float* below = in[1][1][0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec value = load(middle + x);
    const Vec most = hn::Max(load(extremes[0] + x), value);
    const Vec least = hn::Min(hn::Neg(load(extremes[1] + x)), value);
    const Vec strength = ramp(most - least, least_step, 2 * least_step);
    if (!any(strength > splat(0))) {
      store(value, out[0] + x);
      continue;
    }
    const Vec slope = steady_slope(load(middle + x - 1), value, load(middle + x + 1)) +
                      steady_slope(load(above + x), value, load(below + x));
    const Vec limit = at_least(hn::NegMulAdd(most - least, splat(kGentleSlope), slope), 0) *
                      strength * splat(kSlopePixels);
    const Vec off_middle = hn::NegMulAdd(most + least, splat(0.5F), value);
    // A slope is not quite even, with its noise and its curve.
    const Vec push =
        hn::CopySignToAbs(at_least(hn::Abs(off_middle) - splat(least_step * kUnevenness), 0),
                          off_middle) *
        splat(gain - 1);
    const Vec moved = value + hn::Min(hn::Max(push, hn::Neg(limit)), limit);
    store(hn::Min(hn::Max(moved, least), most), out[0] + x);
  }
}

void choose_foreground(const Foreground& params, const InputRows& in, Row out, int count) {
  const auto [from, to] = params;
  for (int x = 0; x < count; x += kLanes) {
    const Vec grown = load(in[0][0] + x);
    const Vec own = load(in[1][0] + x);
    const Vec share = ramp(hn::Max(grown, own), from, to);
    store(hn::IfThenElse(share < splat(1), mix(own, grown, share), grown), out[0] + x);
  }
}

uint32_t pack_marks(const float* marks) {
  uint32_t word = 0;
  for (int x = 0; x < Cells::kPerWord; x += kLanes) {
    std::array<uint8_t, 8> bytes{};
    hn::StoreMaskBits(Floats(), load(marks + x) > splat(0), bytes.data());
    word |= (bytes[0] | uint32_t{bytes[1]} << 8) << x;
  }
  return word;
}

const MapOps& table() {
  static constexpr MapOps kOps = {
      .plain_lerp = plain_lerp,
      .value_of_brightness = value_of_brightness,
      .value_of_distance = value_of_distance,
      .find_labels = find_labels,
      .fill_holes = fill_holes,
      .extremes_of_block = extremes_of_block,
      .mark_cover = mark_cover,
      .steepen = steepen,
      .choose_foreground = choose_foreground,
      .pack_marks = pack_marks,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(MapOps, map_ops)
#endif
