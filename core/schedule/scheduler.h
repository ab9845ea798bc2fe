#pragma once

#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <deque>
#include <functional>

#include "schedule/band_queue.h"

namespace bokeh {

// Each thread's stages and scratch. Stages point at each other, and a deque never moves them.
template <class Worker>
using Workers = std::deque<Worker>;

class Scheduler {
 public:
  // 0 threads is one for each core.
  explicit Scheduler(int threads);

  int workers() const { return workers_; }

  // For a chain of stages that works down an area, and needs a border of input around any part of
  // it. connect(worker) comes first, and then open(worker, columns) before each run of bands.
  // A worker thus sizes its scratch on the first frame, even if it gets its first tile much later.
  template <class Worker, class Connect, class Open, class Work>
  void stream(Rect area, int border, Workers<Worker>& workers, const Connect& connect,
              const Open& open, const Work& work, int widest = Tiling::kWidest) {
    const Tiling tiling = Tiling::for_threads(area, workers_, border, widest);
    BandQueue queue(tiling, border);
    on_each(tiling, workers, [&](Worker& worker, int index) {
      connect(worker);
      open(worker, tiling.widest());
      while (const auto band = queue.next(index)) {
        if (!band->follows) open(worker, band->area.columns);
        work(worker, band->area);
      }
    });
  }

 private:
  template <class Worker, class Serve>
  void on_each(const Tiling& tiling, Workers<Worker>& workers, const Serve& serve) {
    const int busy = std::min(workers_, tiling.count());
    while (std::ssize(workers) < busy) workers.emplace_back();
    // With two references, this fits in a std::function without allocating.
    in_parallel(busy, [&](int index) { serve(workers[index], index); });
  }

  void in_parallel(int count, const std::function<void(int)>& serve);

  int workers_;
  tbb::task_arena arena_;
};

}  // namespace bokeh
