#include "map/refiner.h"

namespace bokeh {

Port Refiner::connect(Target target, const Refinement& refinement, Port values) {
  if (refinement.halvings == 0) return values;
  constexpr int kReach = 2;
  values.stage->keep_rows((kReach + 4) << refinement.halvings);
  Port extremes = values;
  for (int i = 0; i < refinement.halvings; ++i) extremes = extremes_[i].connect(target, extremes);
  extremes = widen_.connect(row_ops(target).dilate, {2, kReach}, 2, {extremes, kReach});
  for (int i = 0; i < refinement.halvings; ++i)
    extremes = enlarge_[i].connect(target, extremes, kHalveBoth);
  return steepen_.connect(map_ops(target).steepen, {refinement.least_step, refinement.gain}, 1,
                          {extremes}, {values, 1});
}

Port Refiner::Extremes::connect(Target target, Port finer) {
  ops_ = &map_ops(target);
  return wire(2, {finer});
}

void Refiner::Extremes::request(Span columns) {
  inputs()[0].stage->need(kHalveBoth.x.fine(columns), 2);
}

void Refiner::Extremes::produce(int y, Span blocks, Row out) {
  const Port& finer = inputs()[0];
  const Row upper = finer.row(2 * y, 2 * blocks.begin);
  ops_->extremes_of_block(upper, finer.row(2 * y + 1, 2 * blocks.begin), finer.channels, out,
                          blocks.size());
}

}  // namespace bokeh
