// Row operations behind mattes. C stands for the channels of light.
#pragma once

#include "convolution/convolve.h"

namespace bokeh {

struct MatteOps {
  // in: the dilated matte. out: how much a pixel counts in the background.
  PixelOp<NoParams> background_weight;
  // in: that weight blurred, the matte. out: the matte, raised where there is no background to
  // show.
  PixelOp<NoParams> subject_cover;
  // in: C times the weight and then the weight, blurred; light; matte. out: C, the source's share.
  PixelOp<Channels> compose_matte;
};

const MatteOps& matte_ops(Target target);

}  // namespace bokeh
