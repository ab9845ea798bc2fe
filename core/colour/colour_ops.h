#pragma once

#include "colour/light_params.h"
#include "rows/row_ops.h"

namespace bokeh {

struct ColourOps {
  PixelOp<LightParams> to_light;
  PixelOp<LightParams> raise_lamps;  // in: light, and Input::lamps
  PixelOp<LightParams> to_signal;
  // to_light between doubling chroma's width and halving the light's, of which `count` is. in:
  // luma, chroma, and optionally a weight to weigh the light by. `lamps` is optional too, and at
  // half width.
  void (*to_half_light)(const LightParams& params, Leanings chroma, const InputRows& in, Row lamps,
                        Row out, int count);
  // in: two lumas, and the second's cover. out: the share of its signal that mixes them as light.
  PixelOp<LightParams> share_of_signal;
};

const ColourOps& colour_ops(Target target);

}  // namespace bokeh
