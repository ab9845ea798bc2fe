#pragma once

#include <span>
#include <vector>

#include "map/map_reader.h"
#include "schedule/scheduler.h"

namespace bokeh {

// Stretches a map to another size: bilinear upwards, by area downwards. Neither overshoots, so no
// depth appears that is not between its neighbours'.
class MapScaler {
 public:
  // A grey picture of the levels, valid until the next call.
  Picture scale(Target target, Scheduler& scheduler, const Picture& map, int width, int height);

  std::span<const float> levels() const { return levels_; }

 private:
  // Each output is the running mean of `taps` inputs, which keeps an even area exactly even.
  struct Axis {
    void plan(int from, int to);

    int taps = 0;
    std::vector<int> first;
    std::vector<float> shares;  // of each input in the mean so far
  };

  struct Worker {
    MapReader reader;
    Port level;
    RowBuffer mean;
  };

  Span open(Worker& worker, Span columns) const;
  void scale_tile(Target target, Worker& worker, Rect tile);

  Axis x_;
  Axis y_;
  std::vector<float> levels_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
