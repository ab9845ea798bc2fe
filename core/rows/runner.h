// Runs graphs on several threads.
#pragma once

#include <deque>

#include "base/scheduler.h"
#include "base/tiling.h"
#include "rows/graph.h"

namespace bokeh {

// Runs a graph over an area on all threads. One such run is called a sweep.
//
// The area is cut into tiles, and each worker has a Graph of its own, which all sweeps reuse.
class Runner {
 public:
  // 0 threads means one for each core.
  Runner(Target target, int threads) : target_(target), scheduler_(threads) {}

  Target target() const { return target_; }
  Scheduler& scheduler() { return scheduler_; }

  // Each worker calls build(graph), which adds the stages and sinks, and then runs tiles of `area`.
  // `border` is about how many pixels around a tile the graph reads, and `widest` how wide a tile
  // should be at most. Both only guide the choice of tiles.
  void sweep(Rect area, int border, FunctionRef<void(Graph&)> build, int widest = Tiling::kWidest);

 private:
  Target target_;
  Scheduler scheduler_;
  std::deque<Graph> graphs_;
};

}  // namespace bokeh
