// The stage that packs a row of marks into the bit sets of Cells.
#include "maps/cell_marker.h"

namespace bokeh {
namespace {

// Tiles meet at multiples of Cells::kPerWord columns, so no two threads write the same word.
class WriteMarks final : public RowStage {
 public:
  Port connect(const Port& marks, Cells& cells) {
    cells_ = &cells;
    return wire(0, {marks});
  }

 private:
  void produce(int y, Span blocks, Row /*out*/) override {
    const auto pack_marks = ops<MapOps>().pack_marks;
    for (int x = blocks.begin & -Cells::kPerWord; x < blocks.end; x += Cells::kPerWord) {
      for (int kind = 0; kind < input().channels; ++kind)
        cells_->set(kind, x, y, pack_marks(input().row(y, x)[kind]));
    }
  }

  Cells* cells_ = nullptr;
};

}  // namespace

Port write_marks(Graph& graph, const Port& marks, Cells& cells) {
  return graph.add<WriteMarks>(marks, cells);
}

}  // namespace bokeh
