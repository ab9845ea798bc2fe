#include "map/refiner.h"

namespace bokeh {

Port Refiner::connect(Target target, const Refinement& refinement, Port values) {
  if (refinement.halvings == 0) return values;
  constexpr int kReach = 2;
  Port extremes = values;
  for (int i = 0; i < refinement.halvings; ++i) extremes = extremes_[i].connect(target, extremes);
  extremes = widen_.connect(row_ops(target).dilate, {2, kReach}, 2, around(extremes, kReach));
  for (int i = 0; i < refinement.halvings; ++i)
    extremes = enlarge_[i].connect(target, extremes, kHalveBoth);
  return steepen_.connect(map_ops(target).steepen, {refinement.least_step, refinement.gain}, 1,
                          {extremes}, around(values, 1));
}

}  // namespace bokeh
