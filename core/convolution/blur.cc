#include "convolution/blur.h"

namespace bokeh {

Port Blur::reduce(const RowOps& ops, const BlurPlan& plan, Port input, int from_level,
                  int to_level) {
  for (int level = from_level; level < to_level; ++level) {
    input = reduce_[level].connect(ops, input, plan.step(level + 1));
  }
  return input;
}

Port Blur::connect(const RowOps& ops, const BlurPlan& plan, Port input, int input_level) {
  const int level = plan.level();
  const Port coarse = reduce(ops, plan, input, input_level, level);
  Port result = convolve_.connect(ops, coarse, plan.taps());

  if (plan.fade() > 0) {
    Port coarser = reduce(ops, plan, coarse, level, level + 1);
    coarser = convolve_coarser_.connect(ops, coarser, plan.coarser_taps());
    coarser = enlarge_[level].connect(ops, coarser, plan.step(level + 1));
    coarse.stage->keep_rows(4 * (plan.coarser_taps().reach_y + 2));
    result = fade_.connect(ops.cross_fade, {input.channels, 1 - plan.fade()}, input.channels,
                           {coarser, result});
  }

  for (int finer = level - 1; finer >= 0; --finer) {
    result = enlarge_[finer].connect(ops, result, plan.step(finer + 1));
  }

  if (plan.detail() > 0) {
    Port luminance = luminance_.connect(ops.luminance, {}, 1, {input});
    luminance = convolve_luminance_.connect(ops, luminance, plan.detail_taps());
    input.stage->keep_rows(2 * plan.reach_y() + 2);
    result = add_detail_.connect(ops.add_detail, {plan.detail()}, 3, {result, luminance});
  }
  return result;
}

}  // namespace bokeh
