#pragma once

#include <array>

#include "convolution/blur_plan.h"
#include "convolution/convolve.h"
#include "rows/resample.h"

namespace bokeh {

// One worker's stages for a BlurPlan.
class Blur {
 public:
  // Takes `input` from one level of the plan's grids to a coarser one.
  Port reduce(const RowOps& ops, const BlurPlan& plan, Port input, int from_level, int to_level);

  // The blur at full resolution, of an input at `input_level`. That must be 0 if the plan has
  // detail.
  Port connect(const RowOps& ops, const BlurPlan& plan, Port input, int input_level);

 private:
  std::array<Reduce, BlurPlan::kMaxLevel + 1> reduce_;
  std::array<Enlarge, BlurPlan::kMaxLevel + 1> enlarge_;
  Convolve convolve_;
  Convolve convolve_coarser_;
  PixelStage<CrossFade> fade_;
  PixelStage<NoParams> luminance_;
  Convolve convolve_luminance_;
  PixelStage<Detail> add_detail_;
};

}  // namespace bokeh
