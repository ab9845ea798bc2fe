// The SIMD vector of floats that every row operation uses, and small helpers for it. Like every
// -inl.h file, this is compiled once for each SIMD target.
#if defined(BOKEH_VECTOR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_VECTOR_INL_H
#undef BOKEH_VECTOR_INL_H
#else
#define BOKEH_VECTOR_INL_H
#endif

#include <hwy/highway.h>

#include <array>

#include "base/geometry.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kBlock>;
using Ints = hn::RebindToSigned<Floats>;
using Bits = hn::RebindToUnsigned<Floats>;
using Vec = hn::Vec<Floats>;
using IntVec = hn::Vec<Ints>;
using Mask = hn::Mask<Floats>;

constexpr int kLanes = static_cast<int>(hn::MaxLanes(Floats()));
constexpr bool kHas32Registers = HWY_ARCH_ARM_A64 || (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3);

HWY_INLINE Vec splat(float value) { return hn::Set(Floats(), value); }
HWY_INLINE IntVec splat_int(int32_t value) { return hn::Set(Ints(), value); }
HWY_INLINE Vec load(const float* from) { return hn::LoadU(Floats(), from); }
HWY_INLINE void store(Vec value, float* to) { hn::StoreU(value, Floats(), to); }

// The bound is the second operand so that x86 and ARM agree on the sign of a zero.
HWY_INLINE Vec at_least(Vec value, float low) { return hn::Max(value, splat(low)); }
HWY_INLINE Vec at_most(Vec value, float high) { return hn::Min(value, splat(high)); }
HWY_INLINE Vec clamp01(Vec value) { return at_most(at_least(value, 0), 1); }

// Linear interpolation: from + share * (to - from). Throughout the library, a "share" is a fraction
// or blend weight, normally from 0 to 1.
HWY_INLINE Vec mix(Vec from, Vec to, Vec share) { return hn::MulAdd(to - from, share, from); }

// A linear step: (value - from) / (to - from), clamped to 0..1. It falls if `to` is below `from`.
HWY_INLINE Vec ramp(Vec value, float from, float to) {
  return clamp01((value - splat(from)) * splat(1 / (to - from)));
}

HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(Floats(), mask); }

// Rounds a value that is closer than `within` to an integer, and leaves others alone. This removes
// rounding error from values that should be exact integers.
HWY_INLINE Vec snap_to_whole(Vec value, float within) {
  const Vec whole = hn::Round(value);
  return hn::IfThenElse(hn::Abs(value - whole) < splat(within), whole, value);
}

// kLanes adjacent pixels, with one vector for each channel.
template <size_t kChannels>
using Pixel = std::array<Vec, kChannels>;

// Loads the first kChannels channels of a planar row, from column x on.
template <size_t kChannels, class Row>
HWY_INLINE Pixel<kChannels> load_pixel(const Row& row, ptrdiff_t x) {
  Pixel<kChannels> pixel;
#pragma GCC unroll 4
  for (size_t c = 0; c < kChannels; ++c) pixel[c] = load(row[static_cast<int>(c)] + x);
  return pixel;
}

template <size_t kChannels, class Row>
HWY_INLINE void store_pixel(const Pixel<kChannels>& pixel, const Row& row, ptrdiff_t x) {
#pragma GCC unroll 4
  for (size_t c = 0; c < kChannels; ++c) store(pixel[c], row[static_cast<int>(c)] + x);
}

template <size_t kChannels>
HWY_INLINE Pixel<kChannels> times(Pixel<kChannels> pixel, Vec factor) {
  for (Vec& channel : pixel) channel = channel * factor;
  return pixel;
}

// sum += pixel * factor
template <size_t kChannels>
HWY_INLINE void add_product(Pixel<kChannels>& sum, const Pixel<kChannels>& pixel, Vec factor) {
  for (size_t c = 0; c < kChannels; ++c) sum[c] = hn::MulAdd(pixel[c], factor, sum[c]);
}

// A pixel of zeros. `{}` will not do, because on some targets it leaves a vector undefined.
template <size_t kChannels>
HWY_INLINE Pixel<kChannels> zeros() {
  Pixel<kChannels> pixel;
  for (Vec& channel : pixel) channel = splat(0);
  return pixel;
}

// Selects op<count>, for a channel count from 1 to 4 that is known only at run time.
#ifndef BOKEH_FOR_CHANNELS
// NOLINTNEXTLINE(bugprone-macro-parentheses): a template's name takes none
#define BOKEH_FOR_CHANNELS(op, count) (std::array{op<1>, op<2>, op<3>, op<4>}[(count)-1])
#endif

// The samples at even and at odd positions, out of 2 * kLanes consecutive ones.
struct Phases {
  Vec even;
  Vec odd;
};

// Deinterleaves two consecutive vectors.
HWY_INLINE Phases phases_of(Vec low, Vec high) {
#if HWY_TARGET == HWY_SCALAR
  return {low, high};
#else
  return {hn::ConcatEven(Floats(), high, low), hn::ConcatOdd(Floats(), high, low)};
#endif
}

// Concatenates `low` and `high`, and returns kLanes lanes from lane kFirst on. kFirst must be 1 or
// kLanes - 1.
template <int kFirst>
HWY_INLINE Vec lanes_from(Vec low, Vec high) {
#if HWY_TARGET == HWY_SCALAR
  return kFirst == 0 ? low : high;
#elif HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  const auto from = hn::And(hn::Iota(Ints(), kFirst), hn::Set(Ints(), kLanes - 1));
  const Vec both = hn::IfThenElse(hn::FirstN(Floats(), kFirst), high, low);
  return hn::TableLookupLanes(both, hn::IndicesFromVec(Floats(), from));
#elif HWY_TARGET == HWY_AVX2
  // Shift only within 128-bit halves, which on some CPUs is much faster than a full permute.
  const Vec middle = hn::ConcatLowerUpper(Floats(), high, low);
  return kFirst == 1 ? hn::CombineShiftRightBytes<4>(Floats(), middle, low)
                     : hn::CombineShiftRightBytes<12>(Floats(), high, middle);
#else
  return hn::CombineShiftRightBytes<4 * kFirst>(Floats(), high, low);
#endif
}

// Given consecutive vectors of a row, slide_up() returns the left neighbour of each sample in
// `current`, and slide_down() the right neighbour.
HWY_INLINE Vec slide_up(Vec previous, Vec current) {
  return lanes_from<kLanes - 1>(previous, current);
}
HWY_INLINE Vec slide_down(Vec current, Vec next) { return lanes_from<1>(current, next); }

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
