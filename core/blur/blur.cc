#include "convolution/blur.h"

namespace bokeh {

Port Blur::reduce(const RowOps& ops, const BlurPlan& plan, Port input, int from_level,
                  int to_level) {
  for (int level = from_level; level < to_level; ++level) {
    input = reduce_[level].connect(ops, input, plan.step(level + 1));
  }
  return input;
}

Port Blur::enlarge(const RowOps& ops, const BlurPlan& plan, Port input, int from_level,
                   int to_level) {
  for (int level = from_level; level > to_level; --level) {
    input = enlarge_[level - 1].connect(ops, input, plan.step(level));
  }
  return input;
}

Port Blur::convolve(const RowOps& ops, const BlurPlan& plan, Port input, int input_level) {
  const int level = plan.level();
  const Port fine = reduce(ops, plan, input, input_level, plan.finest_level());
  if (level > plan.finest_level()) return convolve_colour_apart(ops, plan, fine);

  const Port result = convolve_.connect(ops, fine, plan.taps(), plan.has_weight());
  if (plan.fade() == 0) return result;
  fine.stage->keep_rows(4 * (plan.other_taps().reach_y + 3));
  Port coarser = convolve_other_.connect(ops, reduce(ops, plan, fine, level, level + 1),
                                         plan.other_taps(), plan.has_weight());
  coarser = plan.detail() == 0 ? enlarge(ops, plan, coarser, level + 1, level)
                               : add_detail(ops, plan, coarser, connect_luminance(ops, result));
  return fade_.connect(ops.cross_fade, {input.channels, 1 - plan.fade()}, input.channels,
                       {coarser, result});
}

Port Blur::convolve_colour_apart(const RowOps& ops, const BlurPlan& plan, Port fine) {
  const int finest = plan.finest_level();
  const Port luminance = connect_luminance(ops, fine);
  luminance.stage->keep_rows(2 * static_cast<int>(plan.reach_y() / plan.spacing(finest).y) + 2);
  const Port coarse = reduce(ops, plan, tee_.connect(fine, luminance), finest, finest + 1);
  return add_detail(ops, plan, convolve_.connect(ops, coarse, plan.taps(), plan.has_weight()),
                    convolve_other_.connect(ops, luminance, plan.other_taps(), plan.has_weight()));
}

Port Blur::connect_luminance(const RowOps& ops, Port colour) {
  return luminance_.connect(ops.luminance, {.has_weight = colour.channels == 4},
                            colour.channels - 2, {colour});
}

Port Blur::add_detail(const RowOps& ops, const BlurPlan& plan, Port coarse, Port luminance) {
  const int level = plan.finest_level() + 1;
  coarse.stage->keep_rows(4);
  const Port colour =
      enlarge_detail_colour_.connect(ops, detail_colour_.connect(ops, coarse), plan.step(level));
  return add_detail_.connect(
      ops.add_detail, {.has_weight = coarse.channels == 4, .share = plan.detail()}, coarse.channels,
      {colour, enlarge(ops, plan, coarse, level, level - 1), luminance});
}

Port Blur::DetailColour::connect(const RowOps& ops, Port rgb) {
  ops_ = &ops;
  return wire(2, {rgb});
}

void Blur::DetailColour::request(Span columns) { inputs()[0].stage->need(columns.grown(1), 3); }

void Blur::DetailColour::produce(int y, Span blocks, Row out) {
  const Port& rgb = inputs()[0];
  ops_->detail_colour(
      {rgb.row(y - 1, blocks.begin), rgb.row(y, blocks.begin), rgb.row(y + 1, blocks.begin)}, out,
      blocks.size());
}

}  // namespace bokeh
