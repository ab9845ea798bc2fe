#include "rows/pyramid.h"

#include <algorithm>
#include <cmath>

namespace bokeh {
namespace {

// Of each grid, beside the one before. A sample's weight then falls as the fifth power of distance.
constexpr double kFainter = 0.125;

}  // namespace

void Pyramid::build(Target target, Scheduler& scheduler, double halvings, Edge edge) {
  target_ = target;
  edge_ = edge;
  halvings_ = std::clamp(halvings, 0.0, kMostGrids - 1.0);
  for (int i = 0; i < halvings_; ++i) {
    const Store& finer = grids_[i];
    grids_[i + 1].reshape(finer.width() / 2, finer.height() / 2, finer.channels());
    grids_[i + 1].fill(scheduler, workers_, [&](Worker& worker) {
      return worker.reduce.connect(target, worker.read.connect(target, finer, edge), kHalveBoth);
    });
  }
}

Port Pyramid::connect(Stages& stages) const {
  const int top = static_cast<int>(std::ceil(halvings_));
  Port sum = stages.read[top].connect(target_, grids_[top], edge_);
  for (int i = top - 1; i >= 0; --i) {
    const auto share = static_cast<float>(kFainter * std::min(1.0, halvings_ - i));
    sum = stages.add[i].connect(row_ops(target_).add_scaled, {sum.channels, share}, sum.channels,
                                {stages.enlarge[i].connect(target_, sum, kHalveBoth),
                                 stages.read[i].connect(target_, grids_[i], edge_)});
  }
  return sum;
}

}  // namespace bokeh
