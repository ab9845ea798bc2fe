#pragma once

#include "map/map_store.h"
#include "rows/grow.h"

namespace bokeh {

// Widens what a depth map has in front of the focus. A model's outlines are a little tight, and
// what they leave out of a blurred foreground would stay as a sharp ghost around it.
class ForegroundGrower {
 public:
  ForegroundGrower(Target target, Scheduler& scheduler) : target_(target), scheduler_(scheduler) {}

  // The result lasts until the next call.
  Map grow(const Map& depth, double pixels, const Foreground& foreground) {
    return grown_.fill(target_, scheduler_, workers_, depth.area(), MapStore::Precision::floats,
                       false, [&](Worker& worker) {
                         const Port own = worker.reader.connect(target_, depth, Edge::clamp);
                         return worker.choose.connect(
                             map_ops(target_).choose_foreground, foreground, 1,
                             {worker.grow.connect(target_, own, pixels), own});
                       });
  }

 private:
  struct Worker {
    MapReader reader;
    Grow grow;
    PixelStage<Foreground> choose;
    PlaneWriter writer;
  };

  Target target_;
  Scheduler& scheduler_;
  MapStore grown_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
