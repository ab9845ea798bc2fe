#pragma once

#include <array>
#include <cmath>

#include "rows/op_stages.h"
#include "rows/resample.h"
#include "rows/store.h"

namespace bokeh {

// Carries weighted samples out into the gaps between them. It sums the picture at every size, the
// coarser the fainter, so that after division by the weight the nearest samples count most. All of
// that is linear, and so cannot flicker.
class Pyramid {
 public:
  static constexpr int kMostGrids = 16;

  // One worker's stages for connect().
  struct Stages {
    std::array<ReadStore, kMostGrids> read;
    std::array<Enlarge, kMostGrids> enlarge;
    std::array<PixelStage<CrossFade>, kMostGrids> add;
  };

  // The finest grid, for the caller to shape and fill.
  Store& base() { return grids_[0]; }
  const Store& base() const { return grids_[0]; }

  // Halves the base so many times. The last counts by the fraction, if there is one.
  void build(Target target, Scheduler& scheduler, double halvings, Edge edge);

  // How many samples of the base away one of them still counts.
  int reach() const { return (3 << static_cast<int>(std::ceil(halvings_))) - 3; }

  // The sum, on the base's grid.
  Port connect(Stages& stages) const;

 private:
  struct Worker {
    ReadStore read;
    Reduce reduce;
    StoreWriter stored;
  };

  Target target_;
  Edge edge_ = Edge::clamp;
  double halvings_ = 0;
  std::array<Store, kMostGrids> grids_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
