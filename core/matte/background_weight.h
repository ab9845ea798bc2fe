#pragma once

#include "colour/decoder.h"
#include "matte/matte_ops.h"

namespace bokeh {

// One worker's stages from a matte to how much each pixel counts in the background.
class BackgroundWeight {
 public:
  // The result is 1 outside near(), of the region where the matte is not black.
  static Region near(const Input& input, const Region& covered) {
    return covered.grown(input.colour_bleed());
  }

  Port connect(Target target, const Input& input, const Port& matte, const Region& covered) {
    const MatteOps& ops = matte_ops(target);
    const int bleed = input.colour_bleed();
    const Port grown = dilate_.connect(row_ops(target).dilate, {1, bleed}, 1, around(matte, bleed));
    return weight_
        .connect(input.light.is_code_values ? ops.code_value_weight : ops.background_weight, {}, 1,
                 {grown, matte})
        .confined(near(input, covered), {.ones = 1});
  }

 private:
  WindowStage<Dilate> dilate_;
  PixelStage<NoParams> weight_;
};

}  // namespace bokeh
