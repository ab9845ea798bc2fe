#include "blur/blur.h"

namespace bokeh {

Port Blur::reduce(Target target, const BlurPlan& plan, Port input, int from_level, int to_level) {
  for (int level = from_level; level < to_level; ++level) {
    input = reduce_[level].connect(target, input, plan.step(level + 1));
  }
  return input;
}

Port Blur::enlarge(Target target, const BlurPlan& plan, Port input, int from_level, int to_level) {
  for (int level = from_level; level > to_level; --level) {
    input = enlarge_[level - 1].connect(target, input, plan.step(level));
  }
  return input;
}

Port Blur::convolve(Target target, const BlurPlan& plan, Port input, int input_level) {
  const int level = plan.level();
  const Port fine = reduce(target, plan, input, input_level, plan.finest_level());
  if (level > plan.finest_level()) return convolve_colour_apart(target, plan, fine);

  const Port result = convolve_.connect(target, fine, plan.taps(), plan.last_channel());
  if (plan.fade() == 0) return result;
  fine.stage->keep_rows(4 * (plan.other_taps().reach_y() + 3));
  Port coarser = convolve_other_.connect(target, reduce(target, plan, fine, level, level + 1),
                                         plan.other_taps(), plan.last_channel());
  coarser = plan.detail() == 0
                ? enlarge(target, plan, coarser, level + 1, level)
                : add_detail(target, plan, coarser, connect_luminance(target, result));
  return fade_.connect(row_ops(target).cross_fade, {input.channels, 1 - plan.fade()},
                       input.channels, {coarser, result});
}

Port Blur::convolve_colour_apart(Target target, const BlurPlan& plan, Port fine) {
  const int finest = plan.finest_level();
  const Port luminance = connect_luminance(target, fine);
  luminance.stage->keep_rows(2 * static_cast<int>(plan.reach_y() / plan.spacing(finest).y) + 2);
  const Port coarse = reduce(target, plan, tee_.connect(fine, luminance), finest, finest + 1);
  return add_detail(
      target, plan, convolve_.connect(target, coarse, plan.taps(), plan.last_channel()),
      convolve_other_.connect(target, luminance, plan.other_taps(), plan.last_channel()));
}

Port Blur::connect_luminance(Target target, Port colour) {
  return luminance_.connect(detail_ops(target).luminance, {.has_weight = colour.channels == 4},
                            colour.channels - 2, {colour});
}

Port Blur::add_detail(Target target, const BlurPlan& plan, Port coarse, Port luminance) {
  const int level = plan.finest_level() + 1;
  coarse.stage->keep_rows(4);
  const Port colour = enlarge_detail_colour_.connect(
      target, detail_colour_.connect(detail_ops(target).detail_colour, {}, 2, {coarse, 1}),
      plan.step(level));
  return add_detail_.connect(
      detail_ops(target).add_detail, {.has_weight = coarse.channels == 4, .share = plan.detail()},
      coarse.channels, {colour, enlarge(target, plan, coarse, level, level - 1), luminance});
}

}  // namespace bokeh
