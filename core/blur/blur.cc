#include "blur/blur.h"

#include <cmath>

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

Port Blur::convolve(Target target, const BlurPlan& plan, Port input, int input_level,
                    const Region& uneven) {
  const auto blurred = [&](int index, Port source) {
    // Reducing spreads a weight by a sample, and the mirror of a stored grid by one more.
    const Radii size = plan.spacing(plan.level_of_convolution(index));
    return convolutions_[index].connect(
        target, source, index == 0 ? plan.taps() : plan.other_taps(), plan.last_channel(),
        uneven.coarser(std::ilogb(size.x), std::ilogb(size.y)).grown(2));
  };
  const int finest = plan.finest_level();
  const Port fine = reduce(target, plan, input, input_level, finest);
  if (plan.convolutions() == 1) return blurred(0, fine);

  const Port coarse = reduce(target, plan, fine, finest, finest + 1);
  if (plan.level() > finest)
    return add_detail(target, plan, blurred(0, coarse),
                      blurred(1, connect_luminance(target, fine)));

  const Port result = blurred(0, fine);
  const Port coarser =
      plan.detail() == 0
          ? enlarge(target, plan, blurred(1, coarse), finest + 1, finest)
          : add_detail(target, plan, blurred(1, coarse), connect_luminance(target, result));
  return fade_.connect(row_ops(target).cross_fade, {input.channels, 1 - plan.fade()},
                       input.channels, {coarser, result});
}

Port Blur::connect_luminance(Target target, Port colour) {
  return luminance_.connect(detail_ops(target).luminance, {.has_weight = colour.channels == 4},
                            colour.channels - 2, {colour});
}

Port Blur::add_detail(Target target, const BlurPlan& plan, Port coarse, Port luminance) {
  const int level = plan.finest_level() + 1;
  const Port colour = enlarge_detail_colour_.connect(
      target, detail_colour_.connect(detail_ops(target).detail_colour, {}, 2, around(coarse, 1)),
      plan.step(level));
  return add_detail_.connect(
      detail_ops(target).add_detail, {.has_weight = coarse.channels == 4, .share = plan.detail()},
      coarse.channels, {colour, enlarge(target, plan, coarse, level, level - 1), luminance});
}

}  // namespace bokeh
