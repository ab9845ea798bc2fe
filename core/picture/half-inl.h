// Converts IEEE half floats to and from floats. It uses only operations that every SIMD target has,
// and that flushing denormals to zero does not affect.
#if defined(BOKEH_HALF_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_HALF_INL_H
#undef BOKEH_HALF_INL_H
#else
#define BOKEH_HALF_INL_H
#endif

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

constexpr int kHalfInfinity = 0x7C00;
constexpr int kLeastNormalHalf = 0x0400;
// How much longer a float's mantissa is than a half's, and how much greater its exponent bias.
constexpr int kExtraMantissaBits = 13;
constexpr int kExtraBias = (127 - 15) << 23;

// Converts the half float in the low 16 bits of each lane exactly, including infinity and NaN.
HWY_INLINE Vec float_of_half(IntVec half) {
  const IntVec magnitude = hn::And(half, splat_int(0x7FFF));
  const IntVec bias = hn::IfThenElse(magnitude < splat_int(kHalfInfinity), splat_int(kExtraBias),
                                     splat_int(2 * kExtraBias));
  const IntVec normal = hn::ShiftLeft<kExtraMantissaBits>(magnitude) + bias;
  const Vec denormal = hn::ConvertTo(Floats(), magnitude) * splat(0x1p-24F);
  const IntVec bits = hn::IfThenElse(magnitude < splat_int(kLeastNormalHalf),
                                     hn::BitCast(Ints(), denormal), normal);
  const auto sign = hn::ShiftLeft<16>(hn::BitCast(Bits(), hn::Xor(half, magnitude)));
  return hn::Or(hn::BitCast(Floats(), bits), hn::BitCast(Floats(), sign));
}

// Gives a half float in the low 16 bits of each lane. It rounds to nearest even, and saturates at
// the largest finite half.
HWY_INLINE IntVec half_of_float(Vec value) {
  const Vec magnitude = at_most(hn::Abs(value), 65504);
  const IntVec bits = hn::BitCast(Ints(), magnitude);
  const IntVec odd = hn::And(hn::ShiftRight<kExtraMantissaBits>(bits), splat_int(1));
  const IntVec normal =
      hn::ShiftRight<kExtraMantissaBits>(bits + odd + splat_int(0xFFF - kExtraBias));
  // The last bit of the float 0.5 is worth 2^-24, the smallest half denormal. So adding 0.5 leaves
  // the rounded denormal in the low bits.
  const IntVec denormal = hn::BitCast(Ints(), hn::Xor(magnitude + splat(0.5F), splat(0.5F)));
  const IntVec sign = hn::And(hn::ShiftRight<16>(hn::BitCast(Ints(), value)), splat_int(0x8000));
  return hn::Or(
      sign, hn::IfThenElse(hn::RebindMask(Ints(), magnitude < splat(0x1p-14F)), denormal, normal));
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
