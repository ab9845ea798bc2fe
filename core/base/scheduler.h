// The thread pool.
#pragma once

#include <algorithm>
#include <atomic>
#include <memory>

#include "base/function_ref.h"
#include "base/geometry.h"

namespace bokeh {

// How many cores this process may run on.
int core_count();

// Shares work among oneTBB's threads. Each piece of work runs in the library's FloatMode.
class Scheduler {
 public:
  // 0 threads means one for each core.
  explicit Scheduler(int threads);
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  ~Scheduler();

  // How many pieces of work may run at once. Callers keep scratch memory for each worker.
  int workers() const { return workers_; }

  // Calls serve(worker) for each worker from 0 to count - 1, and waits for all of them.
  void in_parallel(int count, FunctionRef<void(int worker)> serve);

  // Divides rows 0 to count - 1 into bands, and calls work(worker, rows) for each band. The bands
  // must not depend on each other.
  template <class Work>
  void share_rows(int count, const Work& work, int band_rows = 32) {
    std::atomic<int> next = 0;
    in_parallel(std::clamp(count / band_rows, 1, workers_), [&](int worker) {
      for (int y = next.fetch_add(band_rows); y < count; y = next.fetch_add(band_rows))
        work(worker, Span{y, std::min(y + band_rows, count)});
    });
  }

 private:
  struct Arena;  // keeps oneTBB's headers, which are slow to compile, out of every other file

  int workers_;
  std::unique_ptr<Arena> arena_;
};

}  // namespace bokeh
