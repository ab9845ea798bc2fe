// The SIMD implementation of SampleOps. One template unpacks and packs every pixel format.
#include "picture/sample_ops.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "picture/sample_ops.cc"
#include <hwy/foreach_target.h>

#include "picture/half-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

// Float samples are clamped to this magnitude, so that summing a large kernel cannot overflow.
constexpr float kLargestFloatSample = 1e30F;

// kLanes pixels of kStep interleaved samples. `ours` is the component that is being converted. The
// others are kept so that they can be written back unchanged.
template <class T, int kStep>
struct Interleaved {
  using Tag = hn::Rebind<T, Floats>;
  hn::Vec<Tag> ours;
  hn::Vec<Tag> second;
  hn::Vec<Tag> third;
  hn::Vec<Tag> fourth;

  HWY_INLINE void read(const std::byte* bytes) {
    const T* from = reinterpret_cast<const T*>(bytes);
    if constexpr (kStep == 1) ours = hn::LoadU(Tag(), from);
    if constexpr (kStep == 2) hn::LoadInterleaved2(Tag(), from, ours, second);
    if constexpr (kStep == 3) hn::LoadInterleaved3(Tag(), from, ours, second, third);
    if constexpr (kStep == 4) hn::LoadInterleaved4(Tag(), from, ours, second, third, fourth);
  }

  HWY_INLINE void write(std::byte* bytes) const {
    T* to = reinterpret_cast<T*>(bytes);
    if constexpr (kStep == 1) hn::StoreU(ours, Tag(), to);
    if constexpr (kStep == 2) hn::StoreInterleaved2(ours, second, Tag(), to);
    if constexpr (kStep == 3) hn::StoreInterleaved3(ours, second, third, Tag(), to);
    if constexpr (kStep == 4) hn::StoreInterleaved4(ours, second, third, fourth, Tag(), to);
  }
};

// swap_word() reverses the byte order of a 16-bit word in each lane, and swap_float() of a float.
HWY_INLINE IntVec swap_word(IntVec word) {
  return hn::Or(hn::ShiftRight<8>(word), hn::ShiftLeft<8>(hn::And(word, splat_int(0xFF))));
}

HWY_INLINE Vec swap_float(Vec value) {
  const auto bits = hn::BitCast(Bits(), value);
  const auto even = hn::Set(Bits(), 0x00FF00FF);
  const auto words =
      hn::Or(hn::ShiftLeft<8>(hn::And(bits, even)), hn::And(hn::ShiftRight<8>(bits), even));
  return hn::BitCast(Floats(), hn::Or(hn::ShiftLeft<16>(words), hn::ShiftRight<16>(words)));
}

// Replaces NaN by 0, and infinity too unless the format keeps it. Then clamps the magnitude.
HWY_INLINE Vec made_finite(const SampleFormat& format, Vec value) {
  const Mask counts = format.keeps_infinity ? hn::Not(hn::IsNaN(value)) : hn::IsFinite(value);
  return at_most(at_least(hn::IfThenElseZero(counts, value), -kLargestFloatSample),
                 kLargestFloatSample);
}

// Reads and writes samples of type T that are kStep samples apart. With kIsHalf, T is uint16_t and
// holds a half float.
template <class T, int kStep, bool kIsHalf = false>
struct Samples {
  static constexpr ptrdiff_t kPixelBytes = sizeof(T) * kStep;

  // How many of `count` pixels can be accessed as whole vectors. An interleaved access reaches past
  // the last pixel's own sample, possibly out of the caller's buffer, so that pixel is left out.
  static int in_whole_vectors(int count) {
    return (kStep == 1 ? count : count - 1) / kLanes * kLanes;
  }

  static HWY_INLINE Vec unpack(const SampleFormat& format, const std::byte* in) {
    Interleaved<T, kStep> pixels;
    pixels.read(in);
    if constexpr (std::is_same_v<T, float>) {
      return made_finite(format, format.swapped ? swap_float(pixels.ours) : pixels.ours);
    } else if constexpr (kIsHalf) {
      const IntVec word = hn::PromoteTo(Ints(), pixels.ours);
      return made_finite(format, float_of_half(format.swapped ? swap_word(word) : word));
    } else {
      auto code = hn::PromoteTo(Ints(), pixels.ours);
      if constexpr (sizeof(T) == 2) code = hn::ShiftRightSame(code, format.shift);
      return (hn::ConvertTo(Floats(), code) - splat(format.zero)) * splat(1 / format.span);
    }
  }

  static HWY_INLINE void pack(const SampleFormat& format, Vec signal, std::byte* out) {
    Interleaved<T, kStep> pixels;
    if constexpr (kStep > 1) pixels.read(out);
    if constexpr (std::is_same_v<T, float>) {
      pixels.ours = format.swapped ? swap_float(signal) : signal;
    } else if constexpr (kIsHalf) {
      const IntVec word = half_of_float(signal);
      pixels.ours = hn::DemoteTo(typename Interleaved<T, kStep>::Tag(),
                                 format.swapped ? swap_word(word) : word);
    } else {
      // Adding 2^23 rounds to nearest, and leaves the integer in the low bits.
      constexpr float kRounder = 0x1p23F;
      const Vec scaled = hn::MulAdd(signal, splat(format.span), splat(format.zero));
      const Vec rounded = at_most(at_least(scaled, 0), format.largest_code) + splat(kRounder);
      auto code = hn::BitCast(Ints(), hn::Xor(rounded, splat(kRounder)));
      if constexpr (sizeof(T) == 2) code = hn::ShiftLeftSame(code, format.shift);
      pixels.ours = hn::DemoteTo(typename Interleaved<T, kStep>::Tag(), code);
    }
    pixels.write(out);
  }

  static void read(SampleFormat format, const std::byte* in, float* out, int count) {
    const int whole = in_whole_vectors(count);
    for (int x = 0; x < whole; x += kLanes) store(unpack(format, in + x * kPixelBytes), out + x);
    if (whole == count) return;
    std::array<std::byte, kLanes * kPixelBytes> bytes{};
    std::array<float, kLanes> floats{};
    std::memcpy(bytes.data(), in + whole * kPixelBytes,
                (count - whole - 1) * kPixelBytes + sizeof(T));
    store(unpack(format, bytes.data()), floats.data());
    std::copy_n(floats.begin(), count - whole, out + whole);
  }

  static void write(SampleFormat format, const float* in, std::byte* out, int count) {
    const int whole = in_whole_vectors(count);
    for (int x = 0; x < whole; x += kLanes) pack(format, load(in + x), out + x * kPixelBytes);
    if (whole == count) return;
    std::array<std::byte, kLanes * sizeof(T)> bytes{};
    Samples<T, 1, kIsHalf>::pack(format, load(in + whole), bytes.data());
    for (int x = whole; x < count; ++x) {
      std::memcpy(out + x * kPixelBytes, &bytes[(x - whole) * sizeof(T)], sizeof(T));
    }
  }
};

struct Packing {
  void (*read)(SampleFormat, const std::byte*, float*, int);
  void (*write)(SampleFormat, const float*, std::byte*, int);
};

template <class Form>
constexpr Packing kPacking = {Form::read, Form::write};

template <class T, bool kIsHalf = false>
constexpr std::array kPackingsByStep = {
    kPacking<Samples<T, 1, kIsHalf>>, kPacking<Samples<T, 2, kIsHalf>>,
    kPacking<Samples<T, 3, kIsHalf>>, kPacking<Samples<T, 4, kIsHalf>>};

const Packing& packing_of(const SampleFormat& format) {
  if (format.bytes == 1) return kPackingsByStep<uint8_t>[format.step - 1];
  if (format.bytes == 2 && format.is_float())
    return kPackingsByStep<uint16_t, true>[format.step - 1];
  if (format.bytes == 2) return kPackingsByStep<uint16_t>[format.step - 1];
  return kPackingsByStep<float>[format.step - 1];
}

void read_samples(const SampleFormat& format, const std::byte* in, float* out, int count) {
  packing_of(format).read(format, in, out, count);
}

void write_samples(const SampleFormat& format, const float* in, std::byte* out, int count) {
  packing_of(format).write(format, in, out, count);
}

void blend(const Blend& params, const BlendInputs<Row>& in, Row out, int count) {
  const auto [channels, least] = params;
  const auto [from_row, to_row, shares] = in;
  for (int c = 0; c < channels; ++c) {
    for (int x = 0; x < count; x += kLanes) {
      const Vec share = shares ? at_least(load(shares[0] + x), least) : splat(least);
      const Vec to = load(to_row[c] + x);
      const Vec from = load(from_row[c] + x);
      const Vec mixed = hn::IfThenElse(share > splat(0), mix(from, to, share), from);
      store(hn::IfThenElse(share < splat(1), mixed, to), out[c] + x);
    }
  }
}

const SampleOps& table() {
  static constexpr SampleOps kOps = {
      .read_samples = read_samples,
      .write_samples = write_samples,
      .blend = blend,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(SampleOps)
#endif
