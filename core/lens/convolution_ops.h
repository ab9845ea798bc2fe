// The SIMD inner loops of convolution. RowConvolver is the usual way to call them.
#pragma once

#include "base/simd_target.h"
#include "lens/taps.h"
#include "rows/row.h"

namespace bokeh {

// Scratch memory for the results of the vertical pass: one row, held as a channel of `rows`, for
// each entry of Footprint::columns. Each row holds `stretch` output columns, plus the kernel's
// horizontal reach on each side.
struct PartialSums {
  Row rows;
  int stretch = 0;  // output columns that are processed at a time; a multiple of 4 * kBlock
};

// The 2 * reach_y + 1 input rows that one output row depends on, from top to bottom. Each pointer
// is at the first output column of the first channel.
struct InputWindow {
  const float* const* rows = nullptr;
  int channels = 0;
  ptrdiff_t pitch = 0;  // floats from one channel to the next
};

struct ConvolutionOps {
  static const ConvolutionOps& of(Target target);

  // Convolves each channel of `in` with `taps`, and writes `count` columns to the same channel of
  // `out`. `count` need not be a multiple of kBlock, and is rounded up to whole vectors. `taps`
  // must not be ZonedTaps, which RowConvolver reduces to DirectTaps.
  void (*convolve)(const Taps& taps, const InputWindow& in, PartialSums sums, Row out, int count);

  // Cross-fades one channel from `out` to `in` along a linear ramp, in place:
  //     out[x] = mix(out[x], in[x], min(1, (place + x) / length)).
  void (*fade_in)(const float* in, int place, int length, float* out, int count);

  // Rescales one premultiplied channel, whose blurred weight is `own`, so that dividing it by the
  // weight `wanted` gives the right colour: light[x] *= wanted[x] / own[x]. Both weights are first
  // raised to a small positive floor.
  void (*reweigh)(const float* own, const float* wanted, float* light, int count);
};

}  // namespace bokeh
