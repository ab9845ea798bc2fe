#include "schedule/scheduler.h"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <atomic>

#include "schedule/float_mode.h"

namespace bokeh {

// oneTBB starts no more threads than there are cores, and complains on stderr if asked to.
Scheduler::Scheduler(int threads)
    : workers_(std::min(threads > 0 ? threads : tbb::info::default_concurrency(), kMaxWorkers)),
      arena_(std::min(workers_, tbb::info::default_concurrency())) {}

void Scheduler::run_by_index(const Tiling& tiling, const std::function<void(int, Span)>& prepare,
                             const std::function<void(int, Rect)>& work) {
  std::atomic<int> next_tile = 0;
  const auto serve = [&](int worker) {
    const FloatMode mode;
    prepare(worker, tiling.widest());
    for (int index = next_tile++; index < tiling.count(); index = next_tile++) {
      work(worker, tiling.tile(index));
    }
  };
  const int busy = busy_workers(tiling);
  if (busy == 1) {
    serve(0);
    return;
  }
  arena_.execute([&] { tbb::parallel_for(0, busy, serve, tbb::simple_partitioner()); });
}

}  // namespace bokeh
