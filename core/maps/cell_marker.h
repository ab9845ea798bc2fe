// Classifies the cells of a map, so that a pass can skip the parts of the frame where it has no
// work. A "cell" is a square of Cells::kSide pixels, and a "mark" is a one-bit flag on a cell.
#pragma once

#include <optional>

#include "maps/extremes.h"

namespace bokeh {

// Returns a sink stage that stores marks in `cells`. `marks` has one sample for each cell and one
// channel for each kind of mark. A mark is set where its channel is above 0.
Port write_marks(Graph& graph, const Port& marks, Cells& cells);

// Marks each cell of a map according to the maximum and minimum value in it. A pass turns the marks
// into Regions, and confines its stages to those.
template <class Params>
class CellMarker {
 public:
  // Computes the marks of `map`. `op` receives the Extreme channels of each cell of `map`, and of
  // `matte` if there is one. It gives `kinds` channels, each above 0 where the cell has that mark.
  // Nothing is done if the maps' revisions, `edge` and `params` are the same as in the last call.
  template <class Ops>
  void mark(Runner& runner, const Map& map, Edge edge, RowOp<Params, MarkInputs<Window>> Ops::*op,
            const Params& params, int kinds, const Map* matte = nullptr) {
    const Key key = {map.revision, matte != nullptr ? matte->revision : 0, edge, params};
    const bool is_identified = map.revision != 0 && (matte == nullptr || matte->revision != 0);
    if (is_identified && key_ == key) return;
    key_.reset();
    // Cells outside the computed area count as having every mark. So compute a guard band of this
    // many pixels around the frame. Without it, the frame's whole border would be near every mark.
    constexpr int kGuard = 48;
    const Rect picture = map.area();
    cells_.reshape({picture.columns.grown(kGuard), picture.rows.grown(kGuard)}, kinds);
    runner.sweep({cells_.known_columns(), cells_.area().rows}, 1, [&](Graph& graph) {
      const auto cells_of = [&](const Map* own) {
        return own != nullptr ? around(read_extremes(graph, *own, edge, Cells::kLog2Side), 1)
                              : Read{};
      };
      const Port marks =
          graph.apply(op, params, kinds, {.map = cells_of(&map), .matte = cells_of(matte)});
      graph.add_sink(write_marks(graph, marks, cells_));
    });
    key_ = key;
  }

  // Returns the region that consists of the cells with any of these marks.
  template <class... Kind>
  Region region(Kind... kind) const {
    return {&cells_, (... | (1U << kind))};
  }

 private:
  // All that the marks depend on.
  struct Key {
    Revision map;
    Revision matte;
    Edge edge;
    Params params;
    bool operator==(const Key&) const = default;
  };

  Cells cells_;
  std::optional<Key> key_;
};

}  // namespace bokeh
