#pragma once

#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <deque>
#include <functional>

#include "schedule/tiling.h"

namespace bokeh {

// Each thread's stages and scratch. Stages point at each other, and a deque never moves them.
template <class Worker>
using Workers = std::deque<Worker>;

class Scheduler {
 public:
  static constexpr int kMaxWorkers = 256;

  // 0 threads is one for each core.
  explicit Scheduler(int threads);

  int workers() const { return workers_; }

  // Calls prepare(worker, widest columns) for every worker, and work(worker, tile) for every tile
  // on whichever worker is free. A worker that sizes its scratch in `prepare` thus does so on the
  // first frame, even if it gets its first tile much later.
  template <class Worker, class Prepare, class Work>
  void run(const Tiling& tiling, Workers<Worker>& workers, const Prepare& prepare,
           const Work& work) {
    while (std::ssize(workers) < busy_workers(tiling)) workers.emplace_back();
    // With two references each, these fit in a std::function without allocating.
    run_by_index(
        tiling, [&](int worker, Span columns) { prepare(workers[worker], columns); },
        [&](int worker, Rect tile) { work(workers[worker], tile); });
  }

 private:
  int busy_workers(const Tiling& tiling) const { return std::min(workers_, tiling.count()); }
  void run_by_index(const Tiling& tiling, const std::function<void(int, Span)>& prepare,
                    const std::function<void(int, Rect)>& work);

  int workers_;
  tbb::task_arena arena_;
};

}  // namespace bokeh
