#pragma once

#include <optional>

#include "map/extremes.h"
#include "map/map_store.h"
#include "rows/grow.h"
#include "rows/pyramid.h"

namespace bokeh {

// Takes a matte's subject out of a depth map. The depth map's own outline of it is never quite the
// matte's, so a margin goes too, and the hole is filled from around it.
class SubjectRemover {
 public:
  struct Result {
    Map behind;
    std::optional<float> subject;  // its median depth, if there is a subject
  };

  SubjectRemover(Target target, Scheduler& scheduler) : target_(target), scheduler_(scheduler) {}

  // A pixel of the depth map as it was given spans `map_pixel` of the frame's. The result lasts
  // until the next call.
  const Result& remove(const Map& matte, const Map& depth, double map_pixel);

 private:
  static constexpr int kMostHalvings = 9;

  struct Worker {
    MapReader reader;
    ExtremesReader extremes;
    std::array<Reduce, kMostHalvings> reduce;
    ReadStore read;
    PixelStage<NoParams> first;
    Grow grow;
    PixelStage<NoParams> second;
    Pyramid::Stages around;
    std::array<Enlarge, kMostHalvings> enlarge;
    StoreWriter stored;
    PlaneWriter writer;
  };

  void store_small(const Map& matte, const Map& depth, int halvings);
  std::optional<float> median_under_subject();

  Target target_;
  Scheduler& scheduler_;
  Store small_;  // the cover and the depth
  Pyramid trusted_;
  MapStore behind_;
  Workers<Worker> workers_;
  std::array<unsigned long long, 2> revisions_{};  // of the maps that the result is for
  Result result_;
};

}  // namespace bokeh
