#pragma once

#include <array>

#include "blur/blur_plan.h"
#include "blur/detail_ops.h"
#include "convolution/convolve.h"
#include "rows/op_stages.h"
#include "rows/resample.h"

namespace bokeh {

// One worker's stages for a BlurPlan.
class Blur {
 public:
  // Takes `input` from one level of the plan's grids to a coarser one.
  Port reduce(Target target, const BlurPlan& plan, Port input, int from_level, int to_level);

  // The blur at the plan's finest level, of an input at that or a finer one. If it has a weight,
  // that is 1 at every pixel outside `uneven`.
  Port convolve(Target target, const BlurPlan& plan, Port input, int input_level,
                const Region& uneven);

  Port enlarge(Target target, const BlurPlan& plan, Port input, int from_level, int to_level);

  // As BlurPlan counts them.
  Convolve& convolution(int index) { return convolutions_[index]; }

 private:
  Port connect_luminance(Target target, Port colour);

  // From the level after the finest to the finest.
  Port add_detail(Target target, const BlurPlan& plan, Port coarse, Port luminance);

  std::array<Reduce, BlurPlan::kMaxLevel + 1> reduce_;
  std::array<Enlarge, BlurPlan::kMaxLevel + 1> enlarge_;
  std::array<Convolve, 2> convolutions_;
  PixelStage<CrossFade> fade_;
  PixelStage<Detail> luminance_;
  WindowStage<NoParams> detail_colour_;
  Enlarge enlarge_detail_colour_;
  PixelStage<Detail> add_detail_;
};

}  // namespace bokeh
