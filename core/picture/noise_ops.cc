// The SIMD implementation of NoiseOps.
#include "picture/noise_ops.h"

#include <cmath>

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "picture/noise_ops.cc"
#include <hwy/foreach_target.h>

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

using BitVec = hn::Vec<Bits>;

// Four random bytes for each of kLanes pixels from (x, y) on. They are a hash of the seed and the
// position, so they do not depend on the tiling. Three make the grain, and the fourth the dither.
HWY_INLINE BitVec random_at(uint32_t seed, int x, int y) {
  const uint32_t row = (seed ^ static_cast<uint32_t>(y) * 0x85EBCA6BU) * 0xC2B2AE35U;
  BitVec bits =
      hn::Iota(Bits(), 0) + hn::Set(Bits(), static_cast<uint32_t>(x) + (row ^ row >> 16U));
  for (const uint32_t odd : {0x9E3779B1U, 0x2C1B3C6DU, 0x297A2D39U}) {
    bits = bits * hn::Set(Bits(), odd);
    bits = hn::Xor(bits, hn::ShiftRight<15>(bits));
  }
  return bits;
}

template <int kIndex>
HWY_INLINE IntVec byte_of(BitVec bits) {
  return hn::BitCast(Ints(), hn::And(hn::ShiftRight<8 * kIndex>(bits), hn::Set(Bits(), 255)));
}

// A nearly normal deviate, with mean 0 and variance 1. It is made from the sum of three random
// bytes, which has a mean of 382.5 and a standard deviation of 128.
HWY_INLINE Vec normal_of(BitVec bits) {
  const Vec sum = hn::ConvertTo(Floats(), byte_of<0>(bits) + byte_of<1>(bits) + byte_of<2>(bits));
  return (sum - splat(382.5F)) * splat(1.0F / 128);
}

// Looks up the grain's standard deviation for a signal.
HWY_INLINE Vec sigma_at(const PlaneNoise& noise, Vec signal) {
  constexpr float kSteps = PlaneNoise::kSteps;
  Vec tone = hn::MulAdd(signal, splat(noise.tone_scale), splat(noise.tone_offset));
  tone = hn::IfThenElseZero(tone > splat(0), at_most(tone, 1));
  if (noise.is_linear) tone = hn::Sqrt(tone);
  return hn::GatherIndex(Floats(), noise.sigmas.data(),
                         hn::ConvertTo(Ints(), at_most(tone * splat(kSteps), kSteps - 1)));
}

void add_noise(const AddNoise& params, const AddNoiseInputs<Window>& in, Row out, int count) {
  const float* own_grain = in.own_grain[0].first;
  for (int c = 0; c < params.channels; ++c) {
    const PlaneNoise& noise = params.planes[c];
    const float* signals = in.signal[0][c];
    const Vec own_share = splat(std::sqrt(1 - noise.shared * noise.shared));
    for (int x = 0; x < count; x += kLanes) {
      const BitVec bits = random_at(noise.seed, in.signal.x + x, in.signal.y);
      Vec signal = load(signals + x);
      if (noise.has_grain) {
        Vec grain = normal_of(bits) * own_share;
        if (noise.shared > 0)
          grain = hn::MulAdd(normal_of(random_at(noise.first_seed, in.signal.x + x, in.signal.y)),
                             splat(noise.shared), grain);
        // Variances add, so a pixel that kept the fraction k of its grain needs sqrt(1 - k^2) more.
        if (own_grain != nullptr)
          grain =
              grain *
              hn::Sqrt(clamp01(hn::NegMulAdd(load(own_grain + x), load(own_grain + x), splat(1))));
        signal = hn::MulAdd(grain, sigma_at(noise, signal), signal);
      }
      const Vec dither =
          (hn::ConvertTo(Floats(), byte_of<3>(bits)) - splat(127.5F)) * splat(1.0F / 256);
      store(hn::MulAdd(dither, splat(noise.dither), signal), out[c] + x);
    }
  }
}

const NoiseOps& table() {
  static constexpr NoiseOps kOps = {
      .add_noise = add_noise,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(NoiseOps)
#endif
