// Transfer curves. In each, to_light() converts one channel from signal to linear light, and
// to_signal() converts it back. Light is 1 at white for SDR, and at the peak for PQ and HLG. All
// but the linear curve turn negative values into 0.
#if defined(BOKEH_TRANSFER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_TRANSFER_INL_H
#undef BOKEH_TRANSFER_INL_H
#else
#define BOKEH_TRANSFER_INL_H
#endif

#include <array>
#include <numbers>

#include "base/power-inl.h"
#include "picture/light_params.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

struct LinearCurve {
  static HWY_INLINE Vec to_light(Vec signal, const LightParams& /*params*/) { return signal; }
  static HWY_INLINE Vec to_signal(Vec light, const LightParams& /*params*/) { return light; }
};

// light = signal^gamma
struct PowerCurve {
  // The caps keep light, even with its highlights expanded, far from float's limit.
  static HWY_INLINE Vec to_light(Vec signal, const LightParams& params) {
    return power(at_most(signal, 1e3F), params.gamma);
  }
  static HWY_INLINE Vec to_signal(Vec light, const LightParams& params) {
    return power(at_most(light, 1e30F), 1 / params.gamma, 0x1p-100F);
  }
};

// A fast approximation of gamma 2.4 for 8-bit video, with a third of PowerCurve's work. It computes
// x^2.4 as x^2 * x^0.4, and x^(1/2.4) as sqrt(x) * x^(-1/12). The second factor varies slowly, so a
// short polynomial fits it, with the float's bit pattern as a rough logarithm.
//
// For signals up to 1.1, the error is at most 0.11 of a code in to_light() and 0.19 in to_signal().
// Up to 2.2, the most that YUV can give, it is at most 2 codes. tools/curves/fit.py fits the
// coefficients.
class EightBitCurve {
 public:
  static constexpr float kGamma = 2.4F;

  static HWY_INLINE Vec to_light(Vec signal, const LightParams& /*params*/) {
    signal = at_least(signal, 0);
    const Vec bits = bits_from_one(signal);
    const Vec alone = polynomial(
        bits, std::array{0.597679648F, 0.0960199405F * kBit, 0.00399024298F * kBit * kBit});
    const Vec slope = hn::MulAdd(bits, splat(-0.118690994F * kBit),
                                 polynomial(signal, std::array{0.375692446F, 0.0257028637F}));
    return hn::MulAdd(slope, signal, alone) * (signal * signal);
  }

  static HWY_INLINE Vec to_signal(Vec light, const LightParams& /*params*/) {
    light = at_least(light, 0);
    const Vec root = hn::Sqrt(light);
    const Vec bits = bits_from_one(light);
    const Vec alone = polynomial(
        bits, std::array{1.15660883F, -0.0233162087F * kBit, 0.00416728239F * kBit * kBit});
    const Vec slope = polynomial(bits, std::array{-0.157146815F, 0.0200781107F * kBit});
    return hn::MulAdd(slope, root, alone) * root;
  }

 private:
  // kBit * bits_from_one(x) is log2(x) at powers of two, and up to 0.09 too low between them.
  static constexpr float kBit = 0x1p-23F;

  static HWY_INLINE Vec bits_from_one(Vec x) {
    return hn::ConvertTo(Floats(), hn::BitCast(Ints(), x) - hn::BitCast(Ints(), splat(1)));
  }
};

// The sRGB curve (IEC 61966-2-1), with more precise constants so that its two pieces meet. `Gamma`
// is the class that computes the 2.4 power.
template <class Gamma>
class SrgbCurve {
 public:
  static HWY_INLINE Vec to_light(Vec signal, const LightParams& /*params*/) {
    const Vec base = hn::MulAdd(signal - splat(1), splat(1 / (1 + kOffset)), splat(1));
    return hn::IfThenElse(signal < splat(kJoin * kSlope), at_least(signal, 0) * splat(1 / kSlope),
                          Gamma::to_light(base, kPower));
  }
  static HWY_INLINE Vec to_signal(Vec light, const LightParams& /*params*/) {
    const Vec curved =
        hn::MulAdd(Gamma::to_signal(light, kPower) - splat(1), splat(1 + kOffset), splat(1));
    return hn::IfThenElse(light < splat(kJoin), at_least(light, 0) * splat(kSlope), curved);
  }

 private:
  static constexpr float kOffset = 0.0550107189F;
  static constexpr float kJoin = 0.00304128256F;
  static constexpr float kSlope = 12.92F;
  static constexpr LightParams kPower = {.matrix = {}, .gamma = 2.4F};
};

// A camera's log curve, as LogShape describes it.
struct LogCurve {
  static HWY_INLINE Vec to_light(Vec signal, const LightParams& params) {
    const LogShape& log = params.log;
    signal = at_most(at_least(signal, 0), 2);
    const Vec share = signal * splat(1 / log.cut_signal);
    const Vec toe = (log.has_square_toe ? hn::Sqrt(share) : share) * splat(log.cut_light);
    const Vec curved = exp2_of_product(signal - splat(log.offset), 1 / log.slope) - splat(log.bias);
    return hn::IfThenElse(signal < splat(log.cut_signal), toe, curved);
  }
  static HWY_INLINE Vec to_signal(Vec light, const LightParams& params) {
    const LogShape& log = params.log;
    const Vec share = at_least(light, 0) * splat(1 / log.cut_light);
    const Vec toe = (log.has_square_toe ? share * share : share) * splat(log.cut_signal);
    const Vec curved = hn::MulAdd(log2(at_least(light, log.cut_light) + splat(log.bias)),
                                  splat(log.slope), splat(log.offset));
    return hn::IfThenElse(light < splat(log.cut_light), toe, curved);
  }
};

// PQ (SMPTE ST 2084). The standard's formula raises a number n near 1 to the power m2, about 79,
// which in float causes an error of a 16-bit code. So the code works with distance = n - 1 instead.
// With y = light^m1, and gap = 1 - c1 = c2 - c3:
//   distance = gap * (y - 1) / (1 + c3 * y)
//   signal = (1 + distance)^m2
struct PqCurve {
  static constexpr float kM1 = 2610.0F / 16384;
  static constexpr float kM2 = 2523.0F / 32;
  static constexpr float kC3 = 2392.0F / 128;
  static constexpr float kGap = 1 - 3424.0F / 4096;

  static HWY_INLINE Vec to_light(Vec signal, const LightParams& /*params*/) {
    return light_of_log(log_of_ratio(ratio_of_log(log_of_signal(signal))));
  }
  static HWY_INLINE Vec to_signal(Vec light, const LightParams& /*params*/) {
    return signal_of_log(log_of_distance(root_of_log(log_of_light(light))));
  }

  // The same conversions for a row, in place, with a short loop for each step.
  static HWY_NOINLINE void row_to_light(float* values, int count) {
    in_steps<log_of_signal, ratio_of_log, log_of_ratio, light_of_log>(values, count);
  }
  static HWY_NOINLINE void row_to_signal(float* values, int count) {
    in_steps<log_of_light, root_of_log, log_of_distance, signal_of_log>(values, count);
  }

 private:
  // The steps of decoding. They give log2(n), y, log2(y) and light, in that order.
  static HWY_INLINE Vec log_of_signal(Vec signal) {
    return log2(at_most(at_least(signal, 0x1p-30F), 1)) * splat(1 / kM2);
  }
  static HWY_INLINE Vec ratio_of_log(Vec f) {
    const Vec distance = f * polynomial(f, kExp2);
    return (splat(kGap) + distance) / hn::NegMulAdd(splat(kC3), distance, splat(kGap));
  }
  static HWY_INLINE Vec log_of_ratio(Vec ratio) { return log2_above(ratio, 0x1p-16F); }
  static HWY_INLINE Vec light_of_log(Vec logarithm) { return power_of_log2(logarithm, 1 / kM1); }

  // The steps of encoding. They give log2(light), y, log2(n) and signal, in that order.
  static HWY_INLINE Vec log_of_light(Vec light) { return log2_above(light, 0x1p-110F); }
  static HWY_INLINE Vec root_of_log(Vec logarithm) { return power_of_log2(logarithm, kM1); }
  static HWY_INLINE Vec log_of_distance(Vec y) {
    const Vec distance = splat(kGap) * (y - splat(1)) / hn::MulAdd(splat(kC3), y, splat(1));
    return hn::IfThenElse(y > splat(0), distance * polynomial(distance, kLog2), splat(kLogOfZero));
  }
  static HWY_INLINE Vec signal_of_log(Vec logarithm) { return power_of_log2(logarithm, kM2); }
};

// BT.2100 hybrid log-gamma, between signal and scene light. See apply_system_gamma().
struct HlgCurve {
  static constexpr float kA = 0.17883277F;
  static constexpr float kB = 0.28466892F;
  static constexpr float kC = 0.55991073F;

  static HWY_INLINE Vec to_light(Vec signal, const LightParams& /*params*/) {
    signal = at_most(at_least(signal, 0), 3);
    const Vec toe = signal * signal * splat(1 / 3.0F);
    if (!any(signal > splat(0.5F))) return toe;
    const Vec grown = exp2_of_product(signal - splat(kC), std::numbers::log2e_v<float> / kA);
    return hn::IfThenElse(signal > splat(0.5F), (grown + splat(kB)) * splat(1 / 12.0F), toe);
  }
  static HWY_INLINE Vec to_signal(Vec light, const LightParams& /*params*/) {
    return signal_of(light);
  }

  static HWY_NOINLINE void row_to_signal(float* values, int count) {
    in_steps<signal_of>(values, count);
  }

 private:
  static HWY_INLINE Vec signal_of(Vec light) {
    const Vec toe = hn::Sqrt(at_least(light, 0) * splat(3));
    if (!any(light > splat(1 / 12.0F))) return toe;
    const Vec logarithm = log2(hn::MulAdd(light, splat(12), splat(-kB)));
    return hn::IfThenElse(light > splat(1 / 12.0F),
                          hn::MulAdd(logarithm, splat(kA * std::numbers::ln2_v<float>), splat(kC)),
                          toe);
  }
};

// The exponent of HLG's OOTF, the step from scene light to display light.
constexpr float kHlgSystemGamma = 1.2F;

constexpr float kLeastHlgLuminance = 0x1p-100F;

// Clamps the pixel's negative channels to 0 in place, and returns its BT.2020 luminance.
template <size_t kColours>
HWY_INLINE Vec hlg_luminance(Pixel<kColours>& pixel) {
  for (Vec& colour : pixel) colour = at_least(colour, 0);
  if constexpr (kColours == 3) {
    return hn::MulAdd(pixel[0], splat(0.2627F),
                      hn::MulAdd(pixel[1], splat(0.678F), pixel[2] * splat(0.0593F)));
  } else {
    return pixel[0];
  }
}

// Raises a pixel's luminance to the power `gamma` and keeps its hue, by multiplying every channel
// by luminance^(gamma - 1).
template <size_t kColours>
HWY_INLINE void apply_system_gamma(Pixel<kColours>& pixel, float gamma) {
  const Vec factor = power(hlg_luminance(pixel), gamma - 1, kLeastHlgLuminance);
  for (Vec& colour : pixel) colour = colour * factor;
}

// The same in place for `count` RGB pixels, at most kMost, in two short loops. Each vector of
// pixels starts `step` floats after the previous one.
template <int kMost>
HWY_NOINLINE void apply_system_gamma(Row pixels, ptrdiff_t step, float gamma, int count) {
  HWY_ALIGN std::array<float, kMost> factors;  // NOLINT(*-member-init): filled as used
  for (ptrdiff_t x = 0, at = 0; x < count; x += kLanes, at += step) {
    Pixel<3> pixel = load_pixel<3>(pixels, at);
    store(log2_above(hlg_luminance(pixel), kLeastHlgLuminance), &factors[x]);
  }
  for (ptrdiff_t x = 0, at = 0; x < count; x += kLanes, at += step) {
    Pixel<3> pixel = load_pixel<3>(pixels, at);
    for (Vec& colour : pixel) colour = at_least(colour, 0);
    store_pixel(times(pixel, power_of_log2(load(&factors[x]), gamma - 1)), pixels, at);
  }
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
