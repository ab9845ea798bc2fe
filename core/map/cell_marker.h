#pragma once

#include <optional>

#include "map/extremes.h"
#include "map/map_reader.h"
#include "rows/graph.h"
#include "rows/op_stages.h"
#include "schedule/scheduler.h"

namespace bokeh {

// Marks the cells of a map by the greatest and least value in each, so that a pass can leave out
// what the map gives it no use for.
template <class Params>
class CellMarker {
 public:
  // op: in: Extremes, a cell around; and those of `second`, if it is given. out: a channel for each
  // kind, above 0 where it has the mark.
  void mark(Target target, Scheduler& scheduler, const Map& map, Edge edge, WindowOp<Params> op,
            const Params& params, int kinds, const Map* second = nullptr) {
    const Marked wanted = {map.revision, second != nullptr ? second->revision : 0, edge, params};
    if (map.revision != 0 && marked_ == wanted) return;
    marked_.reset();
    // Without it, all along the frame's border would count as near every mark.
    constexpr int kGuard = 48;
    const Rect picture = map.area();
    const Rect pixels = {picture.columns.grown(kGuard), picture.rows.grown(kGuard)};
    cells_.reshape(pixels, kinds);
    const Rect known = {cells_.known_columns(), cells_.area().rows};
    scheduler.stream(known, 1, workers_, [&](Worker& worker) -> Graph& {
      const auto cells_of = [&](const Map* own, ExtremesReader& reader) {
        return own != nullptr ? around(reader.connect(target, *own, edge, Cells::kLog2Side), 1)
                              : Read{};
      };
      const Port marks = worker.judge.connect(op, params, kinds, cells_of(&map, worker.maps[0]),
                                              cells_of(second, worker.maps[1]));
      return worker.graph.connect({{worker.pack.connect(target, marks, cells_)}});
    });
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
    unsigned long long second_revision;
    Edge edge;
    Params params;
    bool operator==(const Marked&) const = default;
  };

  // An end of a graph. Tiles meet at whole words.
  class Pack final : public RowStage {
   public:
    Port connect(Target target, Port marks, Cells& cells) {
      ops_ = &map_ops(target);
      cells_ = &cells;
      return wire(0, {{marks}});
    }

   private:
    void produce(int y, Span blocks, Row /*out*/) override {
      for (int x = blocks.begin & -Cells::kPerWord; x < blocks.end; x += Cells::kPerWord) {
        for (int kind = 0; kind < input(0).channels; ++kind)
          cells_->set(kind, x, y, ops_->pack_marks(input(0).row(y, x)[kind]));
      }
    }

    const MapOps* ops_ = nullptr;
    Cells* cells_ = nullptr;
  };

  struct Worker {
    std::array<ExtremesReader, 2> maps;
    WindowStage<Params> judge;
    Pack pack;
    Graph graph;
  };

  Cells cells_;
  std::optional<Marked> marked_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
