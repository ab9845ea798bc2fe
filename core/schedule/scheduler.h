#pragma once

#include <algorithm>
#include <atomic>
#include <deque>
#include <functional>
#include <memory>

#include "schedule/band_queue.h"

namespace bokeh {

// Each thread's stages and scratch. Stages point at each other, and a deque never moves them.
template <class Worker>
using Workers = std::deque<Worker>;

class Scheduler {
 public:
  // 0 threads is one for each core.
  explicit Scheduler(int threads);
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  ~Scheduler();

  int workers() const { return workers_; }

  // Runs the graph that connect(worker) returns down an area, any part of which needs a border of
  // input around it. A worker sizes its scratch on the first frame, even if it gets no tile then.
  template <class Worker, class Connect>
  void stream(Rect area, int border, Workers<Worker>& workers, const Connect& connect,
              int widest = Tiling::kWidest) {
    const Tiling tiling = Tiling::for_threads(area, workers_, border, widest);
    BandQueue queue(tiling, border);
    const auto serve = [&](int index) {
      auto& graph = connect(workers[index]);
      graph.plan(area.rows);
      graph.cover(tiling.widest());
      while (const auto band = queue.next(index)) {
        if (!band->follows) {
          graph.cover(band->area.columns);
          graph.start({band->area.rows.begin, band->tile_end});
        }
        graph.run(band->area.rows);
      }
    };
    const int busy = std::min(workers_, tiling.count());
    while (std::ssize(workers) < busy) workers.emplace_back();
    in_parallel(busy, std::cref(serve));  // a reference fits in a std::function without allocating
  }

  // Calls work(worker, rows) for bands of so many rows, which need nothing of each other.
  template <class Work>
  void share_rows(int count, const Work& work) {
    constexpr int kBand = 32;
    std::atomic<int> next = 0;
    const auto serve = [&](int index) {
      for (int y = next.fetch_add(kBand); y < count; y = next.fetch_add(kBand))
        work(index, Span{y, std::min(y + kBand, count)});
    };
    in_parallel(std::clamp(count / kBand, 1, workers_), std::cref(serve));
  }

 private:
  void in_parallel(int count, const std::function<void(int)>& serve);

  struct Arena;  // keeps oneTBB's headers, which are slow to compile, out of every other file

  int workers_;
  std::unique_ptr<Arena> arena_;
};

}  // namespace bokeh
