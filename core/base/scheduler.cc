// Implements Scheduler with a oneTBB task arena.
#include "base/scheduler.h"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "base/error.h"
#include "base/float_mode.h"
#include "base/platform.h"
#include "base/tiling.h"

namespace bokeh {

struct Scheduler::Arena : tbb::task_arena {
  using task_arena::task_arena;
};

int core_count() { return tbb::info::default_concurrency(); }

// oneTBB starts no more threads than there are cores, and complains on stderr if asked to.
Scheduler::Scheduler(int threads)
    : workers_(std::min(threads > 0 ? threads : core_count(), kMaxWorkers)),
      arena_(std::make_unique<Arena>(std::min(workers_, core_count()))) {
  stay_loaded();
}

Scheduler::~Scheduler() = default;

void Scheduler::in_parallel(int count, FunctionRef<void(int worker)> serve) {
  const auto in_float_mode = [&](int index) {
    const FloatMode mode;
    serve(index);
  };
  if (count == 1) {
    in_float_mode(0);
    return;
  }
  try {
    arena_->execute([&] { tbb::parallel_for(0, count, in_float_mode, tbb::simple_partitioner()); });
  } catch (const std::runtime_error& failure) {
    // oneTBB reports a thread that it could not start as "pthread_create has failed: ...".
    if (!std::string_view(failure.what()).starts_with("pthread_create")) throw;
    throw Error(BOKEH_ERROR_MEMORY,
                concat("there is not enough memory to start a thread (", failure.what(), ")"));
  }
}

}  // namespace bokeh
