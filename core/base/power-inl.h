// Powers and logarithms from minimax polynomials. Nothing here uses an approximate instruction,
// whose result would differ between CPUs.
#if defined(BOKEH_POWER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_POWER_INL_H
#undef BOKEH_POWER_INL_H
#else
#define BOKEH_POWER_INL_H
#endif

#include <array>

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// coefficient[0] + coefficient[1] * x + coefficient[2] * x^2 + ..., by Horner's rule.
template <size_t kCount>
HWY_INLINE Vec polynomial(Vec x, const std::array<float, kCount>& coefficient) {
  Vec sum = splat(coefficient[kCount - 1]);
  for (size_t i = kCount - 1; i-- > 0;) sum = hn::MulAdd(sum, x, splat(coefficient[i]));
  return sum;
}

constexpr int kMantissaBits = 23;

// log2(1 + u) / u for u from -0.293 to 0.415, and (2^f - 1) / f for f from -0.5 to 0.5.
// tools/curves/fit.py fits both.
constexpr std::array kLog2 = {1.44269492F,  -0.721352487F, 0.480931162F, -0.36026346F,
                              0.286868869F, -0.248322833F, 0.235709702F, -0.149733272F};
constexpr std::array kExp2 = {0.693147188F,   0.240226511F,  0.0555035711F,
                              0.00961803077F, 0.0013390867F, 0.00015469735F};

// The base-2 logarithm of x, which must be positive and not denormal. x is split into 2^exponent *
// (1 + u), with 1 + u from sqrt(1/2) to sqrt(2).
HWY_INLINE Vec log2(Vec x) {
  constexpr int32_t kRootOfHalf = 0x3F3504F3;
  const auto bits = hn::BitCast(Ints(), x);
  const auto exponent = hn::ShiftRight<kMantissaBits>(bits - hn::Set(Ints(), kRootOfHalf));
  const Vec u = hn::BitCast(Floats(), bits - hn::ShiftLeft<kMantissaBits>(exponent)) - splat(1);
  return hn::MulAdd(polynomial(u, kLog2), u, hn::ConvertTo(Floats(), exponent));
}

// 2^(x * factor), which must lie between 2^-126 and 2^127.
HWY_INLINE Vec exp2_of_product(Vec x, float factor) {
  constexpr float kRounder = 0x1.8p23F;  // leaves the nearest integer in the low bits
  const Vec rounded = hn::MulAdd(x, splat(factor), splat(kRounder));
  const Vec f = hn::MulAdd(x, splat(factor), splat(kRounder) - rounded);
  const Vec mantissa = hn::MulAdd(polynomial(f, kExp2), f, splat(1));
  return hn::BitCast(Floats(), hn::BitCast(Bits(), mantissa) +
                                   hn::ShiftLeft<kMantissaBits>(hn::BitCast(Bits(), rounded)));
}

// x^exponent, with a relative error below 4e-6 for exponents up to 2.8. It gives 0 unless x >
// least. Choose `least` so that least^exponent is above 2^-126.
HWY_INLINE Vec power(Vec x, float exponent, float least = 0x1p-40F) {
  return hn::IfThenElseZero(x > splat(least), exp2_of_product(log2(x), exponent));
}

// Stands for log2(0), which is minus infinity.
constexpr float kLogOfZero = -1e6F;

// The two halves of power(), for use in separate loops. power_of_log2(log2_above(x, least),
// exponent) has the same bits as power(x, exponent, least).
HWY_INLINE Vec log2_above(Vec x, float least) {
  return hn::IfThenElse(x > splat(least), log2(x), splat(kLogOfZero));
}

HWY_INLINE Vec power_of_log2(Vec logarithm, float exponent) {
  return hn::IfThenElseZero(logarithm > splat(kLogOfZero), exp2_of_product(logarithm, exponent));
}

// Applies each function in turn to `values`, in place, with a separate loop for each. A CPU can
// overlap many iterations of a loop with a short dependency chain, but few with a long one.
template <auto kStep, auto... kRest>
HWY_INLINE void in_steps(float* values, int count) {
  for (int x = 0; x < count; x += kLanes) store(kStep(load(values + x)), values + x);
  if constexpr (sizeof...(kRest) > 0) in_steps<kRest...>(values, count);
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
