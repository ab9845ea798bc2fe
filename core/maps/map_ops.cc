// Implements MapOps. Highway compiles this file once for each instruction set.
#include "maps/map_ops.h"

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "maps/map_ops.cc"
#include <hwy/foreach_target.h>

#include "bokeh.h"
#include "maps/tuning.h"
#include "picture/luminance-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

using namespace map_tuning;

void plain_lerp(const float* from, const float* to, float share, float* out, int count) {
  for (int x = 0; x < count; x += kLanes)
    store((load(to + x) - load(from + x)) * splat(share) + load(from + x), out + x);
}

// Returns the brightness at column x: the only channel, or the weighted sum of R, G and B, times
// alpha if there is one. Like plain_lerp() it avoids fused multiply-add. The sum is written in
// differences from green, so that a grey pixel gives exactly its own value.
HWY_INLINE Vec brightness_at(const BrightnessInputs<Row>& in, int x) {
  const auto& [first, others, alpha] = in;
  Vec brightness = load(first[0] + x);
  if (others.first != nullptr) {
    const Vec green = load(others[0] + x);
    brightness = (brightness - green) * splat(kRedWeight) +
                 ((load(others[1] + x) - green) * splat(kBlueWeight) + green);
  }
  return alpha ? brightness * load(alpha[0] + x) : brightness;
}

void value_of_brightness(const Levels& params, const BrightnessInputs<Row>& in, Row out,
                         int count) {
  constexpr float kRounding = 4e-6F;  // values this close to 1 become 1, so white survives rounding
  const auto [black, gain, invert] = params;
  for (int x = 0; x < count; x += kLanes) {
    Vec value = at_least((brightness_at(in, x) - splat(black)) * splat(gain), 0);
    value = hn::IfThenElse(value > splat(1 - kRounding), splat(1), value);
    store(invert ? splat(1) - value : value, out[0] + x);
  }
}

void value_of_distance(const Distances& params, const BrightnessInputs<Row>& in, Row out,
                       int count) {
  constexpr float kNearest = 1e-6F;  // metres
  const auto [unit, hole_from] = params;
  for (int x = 0; x < count; x += kLanes) {
    const Vec number = brightness_at(in, x);
    const Mask is_known = hn::And(number<splat(hole_from), number> splat(0));
    const Vec metres = hn::IfThenElse(number < splat(BOKEH_FARTHEST), number * splat(unit), number);
    const Vec value = splat(1) / at_most(at_least(metres, kNearest), BOKEH_FARTHEST);
    store(hn::IfThenElseZero(is_known, value), out[kWeightedValue] + x);
    store(hn::IfThenElseZero(is_known, splat(1)), out[kWeight] + x);
  }
}

void find_labels(const float& threshold, const Row& in, Row out, int count) {
  const Vec least = splat(threshold);
  for (int x = 0; x < count; x += kLanes)
    store(hn::IfThenElseZero(peak_of(load_pixel<3>(in, x)) > least, splat(1)), out[0] + x);
}

void inpaint_holes(const NoParams& /*params*/, const InpaintInputs<Row>& in, Row out, int count) {
  const auto [around, own] = in;
  for (int x = 0; x < count; x += kLanes) {
    const Vec guess =
        load(around[kWeightedValue] + x) / at_least(load(around[kWeight] + x), 1e-30F);
    store(hn::MulAdd(splat(1) - load(own[kWeight] + x), guess, load(own[kWeightedValue] + x)),
          out[0] + x);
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
  if (of_values) greatest(kNegatedMin, [](Vec v) HWY_ATTR { return hn::Neg(v); });
}

void mark_coverage(const NoParams& /*params*/, const MarkInputs<Window>& in, Row out, int count) {
  const Row extremes = in.map[0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec open = splat(1) + load(extremes[kNegatedMin] + x);
    const Vec covered = load(extremes[kMax] + x);
    store(open, out[kOpen] + x);
    store(covered, out[kCovered] + x);
    store(hn::Min(open, covered), out[kGrey] + x);
  }
}

// Returns the size of the smaller of the two one-sided differences if they have the same sign, and
// otherwise 0 (the minmod slope). It is 0 on a plateau, at a hard step and on a one-pixel line.
HWY_INLINE Vec steady_slope(Vec before, Vec value, Vec after) {
  const Vec rise = value - before;
  const Vec next = after - value;
  return at_least(hn::Max(hn::Min(rise, next), hn::Neg(hn::Max(rise, next))), 0);
}

// Sharpens an edge by pushing each value away from the midpoint of the local maximum and minimum.
// On a uniform gradient a value is at that midpoint already, and does not move. The push is limited
// to what the local slope would add over a few pixels, so that a flat surface keeps its value even
// if it lies between a nearer and a farther one.
void steepen(const Steepen& params, const SteepenInputs<Window>& in, Row out, int count) {
  const auto [least_step, gain] = params;
  const Row extremes = in.extremes[0];
  const float* above = in.value[-1][0];
  const float* middle = in.value[0][0];
  const float* below = in.value[1][0];
  for (int x = 0; x < count; x += kLanes) {
    const Vec value = load(middle + x);
    const Vec most = hn::Max(load(extremes[kMax] + x), value);
    const Vec least = hn::Min(hn::Neg(load(extremes[kNegatedMin] + x)), value);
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
    // Leave a dead zone around the midpoint, because noise and curvature make real gradients
    // uneven.
    const Vec push =
        hn::CopySignToAbs(at_least(hn::Abs(off_middle) - splat(least_step * kUnevenness), 0),
                          off_middle) *
        splat(gain - 1);
    const Vec moved = value + hn::Min(hn::Max(push, hn::Neg(limit)), limit);
    store(hn::Min(hn::Max(moved, least), most), out[0] + x);
  }
}

void choose_foreground(const Foreground& params, const ForegroundInputs<Row>& in, Row out,
                       int count) {
  const auto [from, to] = params;
  for (int x = 0; x < count; x += kLanes) {
    const Vec grown = load(in.grown[0] + x);
    const Vec own = load(in.own[0] + x);
    const Vec share = ramp(hn::Max(grown, own), from, to);
    store(hn::IfThenElse(share < splat(1), mix(own, grown, share), grown), out[0] + x);
  }
}

void make_small_portrait(const NoParams& /*params*/, const MatteAndDepth<Row>& in, Row out,
                         int count) {
  for (int x = 0; x < count; x += kLanes) {
    store((load(in.matte[kMax] + x) - load(in.matte[kNegatedMin] + x)) * splat(0.5F),
          out[kSmallAlpha] + x);
    store(load(in.depth[0] + x), out[kSmallDepth] + x);
  }
}

void find_subject(const NoParams& /*params*/, const Row& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes)
    store(ramp(load(in[0] + x), kSubjectMaskFrom, kSubjectMaskTo), out[0] + x);
}

void trust_depth(const NoParams& /*params*/, const MatteAndDepth<Row>& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    const Vec trust = splat(1) - load(in.matte[0] + x);
    store(load(in.depth[0] + x) * trust, out[kWeightedValue] + x);
    store(trust, out[kWeight] + x);
  }
}

void guess_depth(const NoParams& /*params*/, const InpaintInputs<Row>& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    store(load(in.around[kWeightedValue] + x) / at_least(load(in.around[kWeight] + x), 1e-30F),
          out[kGuessedDepth] + x);
    store(load(in.own[kWeight] + x), out[kTrust] + x);
  }
}

// Near the subject, a depth map often gives background pixels the subject's depth. That error
// always points towards the camera, so take the farther of the measured depth and the inpainted
// one.
void mend_depth(const NoParams& /*params*/, const MendDepthInputs<Row>& in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    const Vec own = load(in.depth[0] + x);
    const Vec doubt = splat(1) - load(in.guess[kTrust] + x);
    store(mix(own, hn::Min(own, load(in.guess[kGuessedDepth] + x)), doubt), out[0] + x);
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
      .inpaint_holes = inpaint_holes,
      .extremes_of_block = extremes_of_block,
      .mark_coverage = mark_coverage,
      .steepen = steepen,
      .choose_foreground = choose_foreground,
      .make_small_portrait = make_small_portrait,
      .find_subject = find_subject,
      .trust_depth = trust_depth,
      .guess_depth = guess_depth,
      .mend_depth = mend_depth,
      .pack_marks = pack_marks,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(MapOps)
#endif
