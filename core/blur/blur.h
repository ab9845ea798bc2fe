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

  // The blur at the plan's finest level, of an input at that or a finer one.
  Port convolve(const RowOps& ops, const BlurPlan& plan, Port input, int input_level);

  Port enlarge(const RowOps& ops, const BlurPlan& plan, Port input, int from_level, int to_level);

 private:
  class DetailColour final : public Stage {
   public:
    Port connect(const RowOps& ops, Port rgb);

   private:
    void request(Span columns) override;
    void produce(int y, Span blocks, Row out) override;

    const RowOps* ops_ = nullptr;
  };

  Port convolve_colour_apart(const RowOps& ops, const BlurPlan& plan, Port fine);
  Port connect_luminance(const RowOps& ops, Port colour);

  // From the level after the finest to the finest.
  Port add_detail(const RowOps& ops, const BlurPlan& plan, Port coarse, Port luminance);

  std::array<Reduce, BlurPlan::kMaxLevel + 1> reduce_;
  std::array<Enlarge, BlurPlan::kMaxLevel + 1> enlarge_;
  Convolve convolve_;
  Convolve convolve_other_;
  PixelStage<CrossFade> fade_;
  PixelStage<Detail> luminance_;
  Tee tee_;
  DetailColour detail_colour_;
  Enlarge enlarge_detail_colour_;
  PixelStage<Detail> add_detail_;
};

}  // namespace bokeh
