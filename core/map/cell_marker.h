#pragma once

#include <optional>

#include "map/extremes.h"
#include "map/map_reader.h"
#include "rows/op_stages.h"
#include "schedule/scheduler.h"

namespace bokeh {

// Marks the cells of a map by the greatest and least value in each, so that a pass can leave out
// what the map gives it no use for.
template <class Params>
class CellMarker {
 public:
  // op: in: Extremes, a cell around. out: a channel for each kind, above 0 where it has the mark.
  void mark(Target target, Scheduler& scheduler, const Map& map, Edge edge, WindowOp<Params> op,
            const Params& params, int kinds) {
    const Marked wanted = {map.revision, edge, params};
    if (map.revision != 0 && marked_ == wanted) return;
    marked_.reset();
    // Without it, all along the frame's border would count as near every mark.
    constexpr int kGuard = 48;
    const Rect picture = map.picture.area();
    const Rect pixels = {picture.columns.grown(kGuard), picture.rows.grown(kGuard)};
    cells_.reshape(pixels, kinds);
    scheduler.stream(
        cells_.area(), 1, workers_,
        [&](Worker& worker) {
          Port extremes = worker.reader.connect(target, map, edge);
          for (Extremes& stage : worker.extremes) extremes = stage.connect(target, extremes);
          worker.marks = worker.judge.connect(op, params, kinds, {extremes, 1});
        },
        [&](Worker& worker, Span columns) {
          worker.marks.open(columns.within(cells_.known_columns()));
        },
        [&](Worker& worker, Rect band) { pack(map_ops(target), worker.marks, band); });
    marked_ = wanted;
  }

  // The pixels in the cells that have any of these marks.
  template <class... Kind>
  Region region(Kind... kind) const {
    return {&cells_, (... | (1U << kind))};
  }

 private:
  struct Marked {
    unsigned long long revision;
    Edge edge;
    Params params;
    bool operator==(const Marked&) const = default;
  };

  struct Worker {
    MapReader reader;
    std::array<Extremes, Cells::kLog2Side> extremes;
    WindowStage<Params> judge;
    Port marks;
  };

  void pack(const MapOps& ops, Port marks, Rect band) {
    for (int y = band.rows.begin; y < band.rows.end; ++y) {
      for (int x = band.columns.begin; x < band.columns.end; x += Cells::kPerWord) {
        const Row row = marks.row(y, x);
        for (int kind = 0; kind < marks.channels; ++kind)
          cells_.set(kind, x, y, ops.pack_marks(row[kind]));
      }
    }
  }

  Cells cells_;
  std::optional<Marked> marked_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
