#include "simd/row_ops.h"

#include "bokeh.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/row_ops.cc"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "colour/detail-inl.h"
#include "colour/light-inl.h"
#include "depth/depth-inl.h"
#include "rows/rows-inl.h"
#include "samples/samples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {

// In a file of its own, which is compiled with other flags.
void convolve_row(const Taps& taps, const float* const* in, PartialSums sums, float* out,
                  int count);

const RowOps* table() {
  static const RowOps ops = {
      .name = hwy::TargetName(HWY_TARGET),
      .read_samples = read_samples,
      .write_samples = write_samples,
      .lerp = lerp,
      .reduce = reduce,
      .enlarge = enlarge,
      .dilate = dilate,
      .mean_of_block = mean_of_block,
      .least_of_block = least_of_block,
      .cross_fade = cross_fade,
      .weigh = weigh,
      .unweigh = unweigh,
      .keep_source = keep_source,
      .to_light = to_light,
      .to_signal = to_signal,
      .to_half_light = to_half_light,
      .share_of_signal = share_of_signal,
      .luminance = luminance,
      .detail_colour = detail_colour,
      .add_detail = add_detail,
      .convolve = convolve_row,
      .map_level = map_level,
      .background_weight = background_weight,
      .subject_cover = subject_cover,
      .compose_matte = compose_matte,
      .depth_to_layer = depth_to_layer,
      .describe_scene = describe_scene,
      .cut_layer = cut_layer,
      .take_side = take_side,
      .settle_side = settle_side,
      .cut_side = cut_side,
      .mark_layers = mark_layers,
      .compose_layer = compose_layer,
      .finish_layers = finish_layers,
  };
  return &ops;
}

}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bokeh {

HWY_EXPORT(table);

namespace {

// Highway gives better targets lower bits, and x86 lower bits than ARM.
int64_t targets_up_to(int simd_limit) {
  switch (simd_limit) {
    case BOKEH_SIMD_NONE: return 0;
    case BOKEH_SIMD_SSSE3: return -HWY_SSSE3;
    case BOKEH_SIMD_SSE4: return -HWY_SSE4;
    case BOKEH_SIMD_AVX2: return -HWY_AVX2;
    case BOKEH_SIMD_NEON: return HWY_ARCH_X86 ? 0 : -1;
    default: return -1;
  }
}

}  // namespace

// Highway's own dispatch has one choice for the whole process; each context needs its own.
const RowOps& row_ops(int simd_limit) {
  hwy::ChosenTarget chosen;
  chosen.Update((hwy::SupportedTargets() & targets_up_to(simd_limit)) | HWY_STATIC_TARGET);
  constexpr size_t kChoices = std::size(HWY_DISPATCH_TABLE(table));
  return *HWY_DISPATCH_TABLE(table)[kChoices == 1 ? 0 : chosen.GetIndex()]();
}

}  // namespace bokeh
#endif
