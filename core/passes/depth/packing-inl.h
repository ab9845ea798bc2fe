// Packs the samples of a sheet into fewer 32-bit words. A sheet on a coarse grid is stored for the
// whole frame, so this saves memory: colour video's five floats take three words. The words are
// kept in rows of floats, but are only bit patterns, and must not be used in arithmetic.
#if defined(BOKEH_PACKING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_PACKING_INL_H
#undef BOKEH_PACKING_INL_H
#else
#define BOKEH_PACKING_INL_H
#endif

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

using Word = hn::Vec<Bits>;

HWY_INLINE Word word_of(Vec value) { return hn::BitCast(Bits(), value); }
HWY_INLINE Vec float_of(Word word) { return hn::BitCast(Floats(), word); }
HWY_INLINE Word splat_word(uint32_t word) { return hn::Set(Bits(), word); }

// Packs three floats into two words. Each float is rounded to its top 21 bits, which keeps its
// range and is accurate to 1.3 parts in 10,000. Red and green keep their places, and blue is
// divided between the low bits of the two words.
struct PackedColour {
  static constexpr int kDropped = 11;  // bits
  static constexpr uint32_t kLowBits = (1U << kDropped) - 1;

  static HWY_INLINE Pixel<2> pack(Vec red, Vec green, Vec blue) {
    const auto rounded = [](Vec value) HWY_ATTR {
      return hn::AndNot(splat_word(kLowBits), word_of(value) + splat_word(kLowBits / 2 + 1));
    };
    const Word shared = rounded(blue);
    return {float_of(hn::Or(rounded(red), hn::ShiftRight<32 - kDropped>(shared))),
            float_of(hn::Or(rounded(green),
                            hn::ShiftRight<32 - kDropped>(hn::ShiftLeft<kDropped>(shared))))};
  }

  static HWY_INLINE Pixel<3> unpack(Vec first, Vec second) {
    const auto high = [](Vec packed) HWY_ATTR {
      return float_of(hn::AndNot(splat_word(kLowBits), word_of(packed)));
    };
    const auto low = [](Vec packed)
                         HWY_ATTR { return hn::ShiftLeft<32 - kDropped>(word_of(packed)); };
    return {high(first), high(second),
            float_of(hn::Or(low(first), hn::ShiftRight<kDropped>(low(second))))};
  }
};

// Packs a sample's coverage and layer into one word. The top 18 bits hold a coverage from kFaintest
// to 1, as a short float accurate to 6 parts in 100,000. The low 14 bits hold a distance of less
// than 64 layers, in 256ths of a layer. If the coverage is at most kFaintest, the word is 0.
struct PackedCoverageAndLayer {
  static constexpr float kFaintest = 0x1p-20F;
  static constexpr int kDropped = 10;  // low bits of the coverage
  static constexpr int kLayerBits = 14;
  static constexpr float kPerLayer = 256;

  static HWY_INLINE Vec pack(Vec coverage, Vec layers) {
    const Word above_faintest =
        word_of(coverage) - word_of(splat(kFaintest / 2)) + splat_word(1U << (kDropped - 1));
    const Vec steps = at_most(at_least(layers * splat(kPerLayer), 0), (1 << kLayerBits) - 1);
    const Word word = hn::Or(hn::ShiftLeft<kLayerBits>(hn::ShiftRight<kDropped>(above_faintest)),
                             hn::BitCast(Bits(), hn::NearestInt(steps)));
    return hn::IfThenElseZero(coverage > splat(kFaintest), float_of(word));
  }

  static HWY_INLINE Mask is_there(Vec packed) {
    return hn::RebindMask(Floats(), word_of(packed) != splat_word(0));
  }

  static HWY_INLINE Vec coverage(Vec packed) {
    return float_of(hn::ShiftLeft<kDropped>(hn::ShiftRight<kLayerBits>(word_of(packed))) +
                    word_of(splat(kFaintest / 2)));
  }

  static HWY_INLINE Vec layers(Vec packed) {
    const IntVec steps = hn::And(hn::BitCast(Ints(), packed), splat_int((1 << kLayerBits) - 1));
    return hn::ConvertTo(Floats(), steps) * splat(1 / kPerLayer);
  }
};

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
