#include "maps/image_row_ops.h"

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "maps/image_row_ops.cc"
#include <hwy/foreach_target.h>

#include "base/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

// Stores pixels_at(d, x), a vector of type d, for every x of a row. The last vector overlaps the
// one before it. A row that is shorter than a vector is done one pixel at a time.
template <class PixelsAt>
HWY_INLINE void fill_row(float* out, int count, const PixelsAt& pixels_at) {
  if (count < kLanes) {
    const hn::CappedTag<float, 1> one;
    for (int x = 0; x < count; ++x) hn::StoreU(pixels_at(one, x), one, out + x);
    return;
  }
  for (int x = 0; x < count - kLanes; x += kLanes) store(pixels_at(Floats(), x), out + x);
  store(pixels_at(Floats(), count - kLanes), out + count - kLanes);
}

void weighted_sum(Lines lines, const float* weights, float* out, int count) {
  fill_row(out, count, [=](auto d, int x) HWY_ATTR {
    auto sum = hn::Zero(d);
    for (size_t k = 0; k < lines.size(); ++k)
      sum = hn::MulAdd(hn::LoadU(d, lines[k] + x), hn::Set(d, weights[k]), sum);
    return sum;
  });
}

template <bool kIsGreatest>
void extreme(Lines lines, float* out, int count) {
  fill_row(out, count, [=](auto d, int x) HWY_ATTR {
    auto found = hn::LoadU(d, lines[0] + x);
    for (const float* line : lines.subspan(1)) {
      const auto next = hn::LoadU(d, line + x);
      found = kIsGreatest ? hn::Max(found, next) : hn::Min(found, next);
    }
    return found;
  });
}

void resample(const float* line, const int* firsts, const float* weights, int taps, float* out,
              int count) {
  fill_row(out, count, [=](auto d, int x) HWY_ATTR {
    const auto first = hn::LoadU(hn::RebindToSigned<decltype(d)>(), firsts + x);
    auto sum = hn::Zero(d);
    for (ptrdiff_t k = 0; k < taps; ++k)
      sum = hn::MulAdd(hn::GatherIndex(d, line + k, first), hn::LoadU(d, weights + k * count + x),
                       sum);
    return sum;
  });
}

const ImageRowOps& table() {
  static constexpr ImageRowOps kOps = {
      .weighted_sum = weighted_sum,
      .maximum = extreme<true>,
      .minimum = extreme<false>,
      .resample = resample,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(ImageRowOps)
#endif
