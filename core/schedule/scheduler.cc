#include "schedule/scheduler.h"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "base/float_mode.h"
#include "base/platform.h"

namespace bokeh {

struct Scheduler::Arena : tbb::task_arena {
  using task_arena::task_arena;
};

// oneTBB starts no more threads than there are cores, and complains on stderr if asked to.
Scheduler::Scheduler(int threads)
    : workers_(std::min(threads > 0 ? threads : tbb::info::default_concurrency(), kMaxWorkers)),
      arena_(std::make_unique<Arena>(std::min(workers_, tbb::info::default_concurrency()))) {
  stay_loaded();
}

Scheduler::~Scheduler() = default;

void Scheduler::in_parallel(int count, const std::function<void(int)>& serve) {
  const auto in_float_mode = [&](int index) {
    const FloatMode mode;
    serve(index);
  };
  if (count == 1) {
    in_float_mode(0);
    return;
  }
  arena_->execute([&] { tbb::parallel_for(0, count, in_float_mode, tbb::simple_partitioner()); });
}

}  // namespace bokeh
