// The loop in which each worker builds its graph and runs bands of rows.
#include "rows/runner.h"

namespace bokeh {

void Runner::sweep(Rect area, int border, FunctionRef<void(Graph&)> build, int widest) {
  const Tiling tiling = Tiling::for_threads(area, scheduler_.workers(), border, widest);
  BandQueue queue(tiling, border);
  const int busy = std::min(scheduler_.workers(), tiling.count());
  while (std::ssize(graphs_) < busy) graphs_.emplace_back(target_);
  scheduler_.in_parallel(busy, [&](int worker) {
    Graph& graph = graphs_[worker];
    graph.clear();
    build(graph);
    graph.plan(area.rows);
    // Which tiles a worker gets depends on timing. Sizing its buffers for all of them now means
    // that a later frame allocates nothing.
    for (int i = 0; busy > 1 && i < tiling.across(); ++i) graph.set_columns(tiling.tile(i).columns);
    while (const auto band = queue.next(worker)) {
      if (!band->follows) {
        graph.set_columns(band->area.columns);
        graph.start({band->area.rows.begin, band->tile_end});
      }
      graph.run(band->area.rows);
    }
  });
}

}  // namespace bokeh
