// From signal to the light that is blurred and back, each in one pass over a row.
#if defined(BOKEH_LIGHT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BOKEH_LIGHT_INL_H
#undef BOKEH_LIGHT_INL_H
#else
#define BOKEH_LIGHT_INL_H
#endif

#include <type_traits>

#include "colour/transfer-inl.h"
#include "simd/row_ops.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// Its square, times the largest gain, is still a float.
constexpr float kBrightestHighlight = 1e9F;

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
HWY_INLINE Vec largest_colour(const Pixel<kColours>& pixel) {
  Vec most = pixel[0];
  for (size_t c = 1; c < kColours; ++c) most = hn::Max(most, pixel[c]);
  return most;
}

template <size_t kColours>
HWY_INLINE void scale(Pixel<kColours>& pixel, Vec factor) {
  for (Vec& colour : pixel) colour = colour * factor;
}

template <size_t kColours>
HWY_INLINE void expand_highlights(const LightParams& params, Pixel<kColours>& pixel) {
  const Vec most = largest_colour(pixel);
  const auto bright = most > splat(params.knee);
  if (hn::AllFalse(Floats(), bright)) return;
  const Vec capped = at_most(most, kBrightestHighlight);
  const Vec excess = capped - splat(params.knee);
  const Vec expanded = hn::MulAdd(excess * splat(params.gain), excess, capped);
  scale(pixel, hn::IfThenElse(bright, expanded / most, splat(1)));
}

// The root of the quadratic, in the form that does not cancel: knee + 2e / (1 + sqrt(1 + 4 gain
// e)).
template <size_t kColours>
HWY_INLINE void compress_highlights(const LightParams& params, Pixel<kColours>& pixel) {
  const Vec most = largest_colour(pixel);
  const auto bright = most > splat(params.knee);
  if (hn::AllFalse(Floats(), bright)) return;
  const Vec excess = most - splat(params.knee);
  const Vec root = hn::Sqrt(hn::MulAdd(excess, splat(params.gain), splat(0.25F))) + splat(0.5F);
  const Vec factor = hn::MulAdd(splat(params.knee), root, excess) / root / most;
  scale(pixel, hn::IfThenElse(bright, factor, splat(1)));
}

HWY_INLINE Vec inverse_alpha(Vec alpha, float faintest) {
  return hn::IfThenElseZero(alpha > splat(faintest), splat(1) / alpha);
}

template <class Transfer, size_t kColours>
struct Conversion {
  static constexpr bool kIsHlg = std::is_same_v<Transfer, HlgCurve>;
  static constexpr bool kIsLinear = std::is_same_v<Transfer, LinearCurve>;

  // Parameters come by value so that the stores cannot be changing them.
  static void to_light(LightParams params, InputRows in, Row out, int count) {
    for (int x = 0; x < count; x += kLanes) {
      Pixel<kColours> pixel{load(in[0][0] + x)};
      if constexpr (kColours == 3) {
        pixel[1] = load(in[1][0] + x);
        pixel[2] = load(in[1][1] + x);
        if (params.is_yuv) yuv_to_rgb(params.matrix, pixel);
      }
      const Vec alpha = params.has_alpha ? clamp01(load(in[2][0] + x)) : splat(1);
      if (params.premultiplied) {
        scale(pixel, inverse_alpha(alpha, params.faintest_alpha));
        // Rounding can leave a faint pixel's colour above its alpha.
        if constexpr (!kIsLinear) {
          for (Vec& colour : pixel) colour = at_most(colour, params.brightest_unpremultiplied);
        }
      }
      for (Vec& colour : pixel) colour = Transfer::to_light(colour, params.gamma);
      if constexpr (kIsHlg) apply_system_gamma(pixel, kHlgSystemGamma);
      if (params.gain > 0) expand_highlights(params, pixel);
      if (params.has_alpha) {
        scale(pixel, alpha);
        store(alpha, out[kColours] + x);
      }
      for (size_t c = 0; c < kColours; ++c) store(pixel[c], out[static_cast<int>(c)] + x);
    }
  }

  static void to_signal(LightParams params, InputRows in, Row out, int count) {
    for (int x = 0; x < count; x += kLanes) {
      Pixel<kColours> pixel;
      for (size_t c = 0; c < kColours; ++c) pixel[c] = load(in[0][static_cast<int>(c)] + x);
      Vec alpha = splat(1);
      if (params.has_alpha) {
        alpha = load(in[0][kColours] + x);
        scale(pixel, inverse_alpha(alpha, params.faintest_alpha));
        alpha = clamp01(alpha);
        store(alpha, out[kColours] + x);
      }
      if (params.gain > 0) compress_highlights(params, pixel);
      if constexpr (kIsHlg) apply_system_gamma(pixel, 1 / kHlgSystemGamma);
      for (Vec& colour : pixel) colour = Transfer::to_signal(colour, params.gamma);
      if (params.premultiplied) scale(pixel, alpha);
      if constexpr (kColours == 3) {
        if (params.is_yuv) rgb_to_yuv(params.matrix, pixel);
      }
      for (size_t c = 0; c < kColours; ++c) store(pixel[c], out[static_cast<int>(c)] + x);
    }
  }
};

struct ConversionOps {
  void (*to_light)(LightParams, InputRows, Row, int);
  void (*to_signal)(LightParams, InputRows, Row, int);
};

template <class Transfer>
ConversionOps conversion_with(const LightParams& params) {
  if (params.colours == 1)
    return {Conversion<Transfer, 1>::to_light, Conversion<Transfer, 1>::to_signal};
  return {Conversion<Transfer, 3>::to_light, Conversion<Transfer, 3>::to_signal};
}

inline ConversionOps conversion(const LightParams& params) {
  switch (params.curve) {
    case Curve::power:
      return params.eight_bit ? conversion_with<PowerCurve<Rough>>(params)
                              : conversion_with<PowerCurve<Fine>>(params);
    case Curve::srgb:
      return params.eight_bit ? conversion_with<SrgbCurve<Rough>>(params)
                              : conversion_with<SrgbCurve<Fine>>(params);
    case Curve::pq: return conversion_with<PqCurve>(params);
    case Curve::hlg: return conversion_with<HlgCurve>(params);
    default: return conversion_with<LinearCurve>(params);
  }
}

inline void to_light(const LightParams& params, const InputRows& in, Row out, int count) {
  conversion(params).to_light(params, in, out, count);
}

inline void to_signal(const LightParams& params, const InputRows& in, Row out, int count) {
  conversion(params).to_signal(params, in, out, count);
}

// BT.709's weights serve all primaries: they only choose which detail is kept sharpest.
HWY_INLINE Vec luminance_of(const Pixel<3>& pixel) {
  return combine({0.2126F, 0.0722F}, pixel[0] - pixel[1], pixel[2] - pixel[1], pixel[1]);
}

inline void luminance(const NoParams& /*params*/, const InputRows& in, Row out, int count) {
  const Row rgb = in[0];
  for (int x = 0; x < count; x += kLanes) {
    store(luminance_of({load(rgb[0] + x), load(rgb[1] + x), load(rgb[2] + x)}), out[0] + x);
  }
}

// Scales coarse colour to the fine luminance. Adding the difference instead would be grey light,
// and so a pale fringe on the rim of every coloured disc.
inline void add_detail(const Detail& params, const InputRows& in, Row out, int count) {
  const Row coarse = in[0];
  const float* fine = in[1][0];
  const Vec share = splat(params.share);
  for (int x = 0; x < count; x += kLanes) {
    Pixel<3> pixel;
    for (int c = 0; c < 3; ++c) pixel[c] = at_least(load(coarse[c] + x), 0);
    const Vec soft = luminance_of(pixel);
    scale(pixel, mix(soft, load(fine + x), share) / at_least(soft, 1e-20F));
    for (int c = 0; c < 3; ++c) store(pixel[c], out[c] + x);
  }
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
