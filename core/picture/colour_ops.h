// Row operations that convert between a picture's signal and linear light.
#pragma once

#include "picture/light_params.h"
#include "rows/row_ops.h"

namespace bokeh {

// A picture's signal, in the groups of planes that Signals has.
template <class T>
struct ToLightInputs {
  T first;        // grey, red or luma
  T others = {};  // green and blue, or Cb and Cr, at full size; missing for grey
  T alpha = {};   // optional
};

template <class T>
struct RaiseLampsInputs {
  T light;
  T lamps;  // as in Input::lamps, at full size
};

// One row of Y'CbCr whose chroma has half the width of its luma.
struct HalfLightInputs {
  Row luma;
  Row chroma;  // at half width
  Row weight;  // optional, at full width
  Row lamps;   // optional, at half width
};

template <class T>
struct ShareOfSignalInputs {
  T under;     // the luma signal of the background
  T over;      // the luma signal of the foreground
  T coverage;  // the foreground's alpha, from 0 to 1
};

// The table of these operations for one SIMD target.
struct ColourOps {
  static const ColourOps& of(Target target);

  // Converts signals to linear, premultiplied light with expanded highlights. It gives grey or RGB,
  // and then alpha if there is any.
  RowOp<LightParams, ToLightInputs<Row>> to_light;
  // Gives the same channels as `light`, with lamps and spots brightened (see Input::lamps).
  RowOp<LightParams, RaiseLampsInputs<Row>> raise_lamps;
  // The inverse of to_light. It gives all components at full size, and then alpha.
  RowOp<LightParams> to_signal;
  // Converts Y'CbCr to linear RGB at half width. In one pass it upsamples chroma with the weights
  // `chroma`, converts to light, brightens lamps, multiplies by the weight if there is one, and
  // downsamples. The weight becomes a fourth channel. `count` is at half width.
  void (*to_half_light)(const LightParams& params, Leanings chroma, const HalfLightInputs& in,
                        Row out, int count);
  // Gives one channel: the weight s, from 0 to 1, for which under + s * (over - under) is about the
  // signal that compositing in linear light by `coverage` would give.
  RowOp<LightParams, ShareOfSignalInputs<Row>> share_of_signal;
};

}  // namespace bokeh
