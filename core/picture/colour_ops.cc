// The SIMD implementation of ColourOps. Each conversion takes one pass over a row.
#include "picture/colour_ops.h"

#include <algorithm>
#include <type_traits>

#include "base/error.h"
#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "picture/colour_ops.cc"
#include <hwy/foreach_target.h>

#include "picture/highlights-inl.h"
#include "picture/transfer-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

// base + weight[0] * p + weight[1] * q
HWY_INLINE Vec combine(const std::array<float, 2>& weight, Vec p, Vec q, Vec base) {
  return hn::MulAdd(p, splat(weight[0]), hn::MulAdd(q, splat(weight[1]), base));
}

HWY_INLINE void yuv_to_rgb(const Matrix& matrix, Pixel<3>& pixel) {
  const Pixel<3> yuv = pixel;
  for (size_t c = 0; c < 3; ++c)
    pixel[c] = combine(matrix.rgb_from_chroma[c], yuv[1], yuv[2], yuv[0]);
}

HWY_INLINE void rgb_to_yuv(const Matrix& matrix, Pixel<3>& pixel) {
  const Vec green = pixel[1];
  const Vec red = pixel[0] - green;
  const Vec blue = pixel[2] - green;
  for (size_t c = 0; c < 3; ++c) {
    pixel[c] = combine(matrix.yuv_from_differences[c], red, blue, c == 0 ? green : splat(0));
  }
}

template <size_t kColours>
void raise_lamps_of(LightParams params, RaiseLampsInputs<Row> in, Row out, int count) {
  for (int x = 0; x < count; x += kLanes) {
    Pixel<kColours> pixel = load_pixel<kColours>(in.light, x);
    raise_lamp(params, in.lamps, x, pixel);
    store_pixel(pixel, out, x);
    if (params.has_alpha) store(load(in.light[kColours] + x), out[kColours] + x);
  }
}

void raise_lamps(const LightParams& params, const RaiseLampsInputs<Row>& in, Row out, int count) {
  (params.colours == 1 ? raise_lamps_of<1> : raise_lamps_of<3>)(params, in, out, count);
}

// 1 / alpha, or 0 where alpha is not above `faintest`.
HWY_INLINE Vec inverse_alpha(Vec alpha, float faintest) {
  return hn::IfThenElseZero(alpha > splat(faintest), splat(1) / alpha);
}

// Premultiplied linear light can have colour with no alpha, as an additive flame does. Dividing by
// alpha loses that colour, so this restores such pixels from `given`, their value before
// conversion.
template <size_t kColours>
HWY_INLINE void keep_glow(const LightParams& params, Vec alpha, const Pixel<kColours>& given,
                          Pixel<kColours>& pixel) {
  const Mask glows =
      hn::And(alpha <= splat(params.faintest_alpha), largest_colour(given) > splat(0));
  for (size_t c = 0; c < kColours; ++c) pixel[c] = hn::IfThenElse(glows, given[c], pixel[c]);
}

// Pixels 2i + 1 and 2i + 2, which lie between chroma samples i and i + 1, and likewise between
// two samples of a halved grid.
struct PixelPair {
  Pixel<3> left;
  Pixel<3> right;
};

// Loads samples 2i + 1 (as `even`) and 2i + 2 (as `odd`), for kLanes values of i.
HWY_INLINE Phases load_pair(const float* row, ptrdiff_t i) {
  return phases_of(load(row + 2 * i + 1), load(row + 2 * i + 1 + kLanes));
}

// The R'G'B' signal of the pairs from i on, with chroma interpolated between samples i and i + 1.
HWY_INLINE PixelPair pair_at(const Matrix& matrix, Leanings leanings, const HalfLightInputs& in,
                             ptrdiff_t i) {
  const auto& [luma, chroma, weight, lamps] = in;
  const Phases phases = load_pair(luma[0], i);
  PixelPair pair = {{phases.even}, {phases.odd}};
  for (int c = 0; c < 2; ++c) {
    const Vec here = load(chroma[c] + i);
    const Vec next = load(chroma[c] + i + 1);
    pair.left[c + 1] = mix(here, next, splat(leanings[1]));
    pair.right[c + 1] = mix(here, next, splat(1 - leanings[0]));
  }
  yuv_to_rgb(matrix, pair.left);
  yuv_to_rgb(matrix, pair.right);
  return pair;
}

// Downsamples horizontally with the tent filter [1 3 3 1] / 8. Output sample x gets 3 * left +
// right from pair x, and left + 3 * right from pair x - 1. `carry` passes the latter from one
// vector to the next, so a first call with x < 0 only fills it. If `weights` is not null, the light
// is multiplied by them, and they are downsampled to channel 3.
HWY_INLINE void halve_pair(PixelPair light, const float* weights, ptrdiff_t x, Pixel<4>& carry,
                           Row out) {
  const auto emit = [&](int c, Vec left, Vec right) HWY_ATTR {
    const Vec to_next = hn::MulAdd(right, splat(3), left);
    const Vec to_this = hn::MulAdd(left, splat(3), right);
    if (x >= 0) store((to_this + slide_up(carry[c], to_next)) * splat(0.125F), out[c] + x);
    carry[c] = to_next;
  };
  if (weights != nullptr) {
    const auto [left, right] = load_pair(weights, x);
    light.left = times(light.left, left);
    light.right = times(light.right, right);
    emit(3, left, right);
  }
#pragma GCC unroll 3
  for (int c = 0; c < 3; ++c) emit(c, light.left[c], light.right[c]);
}

// The conversions for one transfer curve, and for 1 or 3 colour channels.
template <class Transfer, size_t kColours>
struct Conversion {
  static constexpr bool kIsHlg = std::is_same_v<Transfer, HlgCurve>;
  static constexpr bool kIsPq = std::is_same_v<Transfer, PqCurve>;
  static constexpr bool kIsLinear = std::is_same_v<Transfer, LinearCurve>;

  // The steps of decoding that follow the per-channel curve, and need the whole pixel: HLG's system
  // gamma, and highlight expansion.
  static HWY_INLINE void finish_light(const LightParams& params, Pixel<kColours>& pixel) {
    if constexpr (kIsHlg) apply_system_gamma(pixel, kHlgSystemGamma);
    if (params.gain > 0) expand_highlights(params, pixel);
  }

  // Converts unpremultiplied light to a grey or R'G'B' signal, in place. It undoes highlight
  // expansion, clips at the ceiling, and applies the transfer curve.
  static HWY_INLINE void make_signal(const LightParams& params, Pixel<kColours>& pixel) {
    if (params.gain > 0) compress_highlights(params, pixel);
    if (params.has_spots && params.ceiling > 0) {
      // Scale all channels alike. Clipping each by itself would turn a boosted coloured sign white.
      pixel = times(pixel, splat(params.ceiling) / at_least(largest_colour(pixel), params.ceiling));
    } else if (params.ceiling > 0) {
      for (Vec& colour : pixel) colour = at_most(colour, params.ceiling);
    }
    if constexpr (kIsHlg) apply_system_gamma(pixel, 1 / kHlgSystemGamma);
    for (Vec& colour : pixel) colour = Transfer::to_signal(colour, params);
  }

  static HWY_INLINE void unpremultiply(const LightParams& params, Vec alpha,
                                       Pixel<kColours>& pixel) {
    pixel = times(pixel, inverse_alpha(alpha, params.faintest_alpha));
    // Rounding can leave a faint pixel's colour above its alpha.
    if constexpr (!kIsLinear) {
      for (Vec& colour : pixel) colour = at_most(colour, params.brightest_unpremultiplied);
    }
  }

  // Parameters are passed by value, so that the compiler knows that the stores cannot alias them.
  static void to_light(LightParams params, ToLightInputs<Row> in, Row out, int count) {
    for (int x = 0; x < count; x += kLanes) {
      Pixel<kColours> pixel{load(in.first[0] + x)};
      if constexpr (kColours == 3) {
        pixel[1] = load(in.others[0] + x);
        pixel[2] = load(in.others[1] + x);
        if (params.is_yuv) yuv_to_rgb(params.matrix, pixel);
      }
      const Vec alpha = params.has_alpha ? clamp01(load(in.alpha[0] + x)) : splat(1);
      const Pixel<kColours> given = pixel;
      if (params.premultiplied) unpremultiply(params, alpha, pixel);
      for (Vec& colour : pixel) colour = Transfer::to_light(colour, params);
      finish_light(params, pixel);
      if (params.has_alpha) {
        pixel = times(pixel, alpha);
        if (kIsLinear && params.premultiplied) keep_glow(params, alpha, given, pixel);
        store(alpha, out[kColours] + x);
      }
      for (size_t c = 0; c < kColours; ++c) store(pixel[c], out[static_cast<int>(c)] + x);
    }
  }

  // Applies only the per-channel curve, in place. In a loop of its own, there are enough registers
  // to overlap the long dependency chains of several vectors.
  static HWY_NOINLINE void curve_to_light(const LightParams& params, float* values, int count) {
    const LightParams own = params;
    for (int x = 0; x < count; x += 2 * kLanes) {
      const Vec first = Transfer::to_light(load(values + x), own);
      const Vec second = Transfer::to_light(load(values + x + kLanes), own);
      store(first, values + x);
      store(second, values + x + kLanes);
    }
  }

  // Works on one PixelPair at a time, so neither chroma nor light is ever stored at full width.
  static void to_half_light(LightParams params, Leanings leanings, HalfLightInputs in, Row out,
                            int count) {
    Pixel<4> carry = zeros<4>();
    const auto signal_at = [&](ptrdiff_t x)
                               HWY_ATTR { return pair_at(params.matrix, leanings, in, x); };
    const auto take_light = [&](ptrdiff_t x, PixelPair light) HWY_ATTR {
      if (params.gain > 0) {
        expand_highlights(params, light.left);
        expand_highlights(params, light.right);
      }
      if (in.lamps) {
        raise_lamp(params, in.lamps, x, light.left);
        raise_lamp(params, in.lamps, x + 1, light.right);
      }
      halve_pair(light, in.weight.first, x, carry, out);
    };
    if constexpr (kHas32Registers && std::is_same_v<Transfer, EightBitCurve>) {
      pairs_in_registers(params, signal_at, take_light, count);
    } else {
      pairs_in_stretches(params, signal_at, take_light, count);
    }
  }

  // The loop of to_half_light(), software-pipelined. Loading the signal, applying the curve and
  // downsampling each run one vector ahead of the next step, so their dependency chains overlap.
  template <class SignalAt, class TakeLight>
  static HWY_INLINE void pairs_in_registers(const LightParams& params, const SignalAt& signal_at,
                                            const TakeLight& take_light, int count) {
    const auto light_of = [&](PixelPair pair) HWY_ATTR {
      for (Vec& colour : pair.left) colour = Transfer::to_light(colour, params);
      for (Vec& colour : pair.right) colour = Transfer::to_light(colour, params);
      return pair;
    };
    PixelPair light = light_of(signal_at(-kLanes));
    PixelPair signal = signal_at(0);
    for (ptrdiff_t x = -kLanes; x < count; x += kLanes) {
      take_light(x, light);
      light = light_of(signal);
      signal = signal_at(x + 2 * kLanes);
    }
  }

  // The same loop for when pipelining would run out of registers. Each step runs over kStretch
  // pairs, and passes them to the next in a buffer that stays in the L1 cache.
  template <class SignalAt, class TakeLight>
  static HWY_INLINE void pairs_in_stretches(const LightParams& params, const SignalAt& signal_at,
                                            const TakeLight& take_light, int count) {
    constexpr int kStretch = 128;
    constexpr int kPair = 6 * kLanes;
    HWY_ALIGN std::array<float, size_t{6} * kStretch>
        pairs;  // NOLINT(*-member-init): filled as used
    for (int start = -kLanes; start < count; start += kStretch) {
      const int end = std::min(start + kStretch, count);
      float* next = pairs.data();
      for (ptrdiff_t x = start; x < end; x += kLanes, next += kPair) {
        const PixelPair signal = signal_at(x);
        store_pixel(signal.left, Row{next, kLanes}, 0);
        store_pixel(signal.right, Row{next, kLanes}, kPair / 2);
      }
      if constexpr (kIsPq) {
        PqCurve::row_to_light(pairs.data(), 6 * (end - start));
      } else {
        curve_to_light(params, pairs.data(), 6 * (end - start));
      }
      if constexpr (kIsHlg)
        apply_system_gamma<2 * kStretch>({pairs.data(), kLanes}, kPair / 2, kHlgSystemGamma,
                                         2 * (end - start));
      next = pairs.data();
      for (ptrdiff_t x = start; x < end; x += kLanes, next += kPair)
        take_light(
            x, {load_pixel<3>(Row{next, kLanes}, 0), load_pixel<3>(Row{next, kLanes}, kPair / 2)});
    }
  }

  // A fast path of to_signal() for the usual PQ or HLG video: Y'CbCr without alpha or a highlight
  // boost. These curves are too long to run well in one loop, so each step has its own.
  static void hdr_to_yuv(const LightParams& params, Row light, Row out, int count) {
    constexpr int kStretch = 256;
    for (int start = 0; start < count; start += kStretch) {
      const int length = std::min(kStretch, count - start);
      const Row part = out.shifted(start);
      for (int c = 0; c < 3; ++c) std::copy_n(light[c] + start, length, part[c]);
      if constexpr (kIsHlg) apply_system_gamma<kStretch>(part, kLanes, 1 / kHlgSystemGamma, length);
      for (int c = 0; c < 3; ++c) Transfer::row_to_signal(part[c], length);
      for (int x = 0; x < length; x += kLanes) {
        Pixel<3> pixel = load_pixel<3>(part, x);
        rgb_to_yuv(params.matrix, pixel);
        store_pixel(pixel, part, x);
      }
    }
  }

  static void to_signal(LightParams params, Row in, Row out, int count) {
    if constexpr ((kIsPq || kIsHlg) && kColours == 3) {
      if (params.is_yuv && !params.has_alpha && params.gain == 0 && params.ceiling == 0) {
        hdr_to_yuv(params, in, out, count);
        return;
      }
    }
    for (int x = 0; x < count; x += kLanes) {
      Pixel<kColours> pixel;
      for (size_t c = 0; c < kColours; ++c) pixel[c] = load(in[static_cast<int>(c)] + x);
      const Pixel<kColours> given = pixel;
      Vec alpha = splat(1);
      if (params.has_alpha) {
        alpha = load(in[kColours] + x);
        pixel = times(pixel, inverse_alpha(alpha, params.faintest_alpha));
        // A pixel that was left black must have no weight in its neighbours' chroma.
        alpha = hn::IfThenElseZero(alpha > splat(params.faintest_alpha), at_most(alpha, 1));
        store(alpha, out[kColours] + x);
      }
      make_signal(params, pixel);
      if (params.premultiplied) pixel = times(pixel, alpha);
      if (kIsLinear && params.premultiplied) keep_glow(params, alpha, given, pixel);
      if constexpr (kColours == 3) {
        if (params.is_yuv) rgb_to_yuv(params.matrix, pixel);
      }
      for (size_t c = 0; c < kColours; ++c) store(pixel[c], out[static_cast<int>(c)] + x);
    }
  }

  static void share_of_signal(LightParams params, ShareOfSignalInputs<Row> in, Row out, int count) {
    // The exact weight is (mixed - under) / (over - under), which is unstable when the signals are
    // close. Such signals mix much as their light does, so the weight is regularised towards the
    // coverage. At a difference of kNear, the exact weight and the coverage count equally.
    constexpr float kNear = 0.03F;
    const auto light_of = [&](Vec signal) HWY_ATTR {
      Pixel<1> grey{Transfer::to_light(signal, params)};
      finish_light(params, grey);
      return grey[0];
    };
    for (int x = 0; x < count; x += kLanes) {
      Vec share = load(in.coverage[0] + x);
      const auto partial = share * share < share;
      if (any(partial)) {
        const Vec under = load(in.under[0] + x);
        const Vec over = load(in.over[0] + x);
        Pixel<1> mixed{mix(light_of(under), light_of(over), share)};
        make_signal(params, mixed);
        const Vec step = over - under;
        const Vec fitted = hn::MulAdd(step, mixed[0] - under, share * splat(kNear * kNear)) /
                           hn::MulAdd(step, step, splat(kNear * kNear));
        share = hn::IfThenElse(partial, clamp01(fitted), share);
      }
      store(share, out[0] + x);
    }
  }
};

struct ConversionOps {
  void (*to_light)(LightParams, ToLightInputs<Row>, Row, int);
  void (*to_signal)(LightParams, Row, Row, int);
  void (*to_half_light)(LightParams, Leanings, HalfLightInputs, Row, int);
  void (*share_of_signal)(LightParams, ShareOfSignalInputs<Row>, Row, int);
};

template <class Transfer>
ConversionOps conversion_with(const LightParams& params) {
  using Grey = Conversion<Transfer, 1>;
  using Colour = Conversion<Transfer, 3>;
  if (params.colours == 1) return {Grey::to_light, Grey::to_signal, nullptr, nullptr};
  return {Colour::to_light, Colour::to_signal, Colour::to_half_light, Grey::share_of_signal};
}

// Selects the instance of Conversion for the picture's curve, depth and number of colours.
ConversionOps conversion(const LightParams& params) {
  switch (params.curve) {
    case Curve::power:
      return params.eight_bit && params.gamma == EightBitCurve::kGamma
                 ? conversion_with<EightBitCurve>(params)
                 : conversion_with<PowerCurve>(params);
    case Curve::srgb:
      return params.eight_bit ? conversion_with<SrgbCurve<EightBitCurve>>(params)
                              : conversion_with<SrgbCurve<PowerCurve>>(params);
    case Curve::pq: return conversion_with<PqCurve>(params);
    case Curve::log: return conversion_with<LogCurve>(params);
    case Curve::hlg: return conversion_with<HlgCurve>(params);
    default: return conversion_with<LinearCurve>(params);
  }
}

void to_light(const LightParams& params, const ToLightInputs<Row>& in, Row out, int count) {
  conversion(params).to_light(params, in, out, count);
}

void to_half_light(const LightParams& params, Leanings leanings, const HalfLightInputs& in, Row out,
                   int count) {
  BOKEH_ASSERT(params.colours == 3);
  conversion(params).to_half_light(params, leanings, in, out, count);
}

void share_of_signal(const LightParams& params, const ShareOfSignalInputs<Row>& in, Row out,
                     int count) {
  BOKEH_ASSERT(params.colours == 3);
  conversion(params).share_of_signal(params, in, out, count);
}

void to_signal(const LightParams& params, const Row& in, Row out, int count) {
  conversion(params).to_signal(params, in, out, count);
}

const ColourOps& table() {
  static constexpr ColourOps kOps = {
      .to_light = to_light,
      .raise_lamps = raise_lamps,
      .to_signal = to_signal,
      .to_half_light = to_half_light,
      .share_of_signal = share_of_signal,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(ColourOps)
#endif
