// A whole picture in floats, for where tiles would otherwise compute a wide border many times.
#pragma once

#include <vector>

#include "base/edge.h"
#include "rows/graph.h"
#include "rows/row_ops.h"
#include "schedule/scheduler.h"

namespace bokeh {

class Store {
 public:
  // However often a picture is halved, its second sample outside is purely the clamped edge.
  static constexpr int kLeastGuard = 2;

  // The picture's size in samples. On a coarse grid that need not be whole.
  void reshape(double width, double height, int channels, int guard = kLeastGuard);

  // The picture and a guard around it.
  Rect area() const { return area_; }

  // Fills the area from the port that connect(worker) returns. A Worker has a `StoreWriter stored`.
  template <class Worker, class Connect>
  void fill(Scheduler& scheduler, Workers<Worker>& workers, const Connect& connect) {
    scheduler.stream(area_, kLeastGuard, workers, [&](Worker& worker) -> Graph& {
      return worker.stored.graph.connect({{worker.stored.connect(*this, connect(worker))}});
    });
  }

  Row row(int y, int x) const { return buffer_.row(y - area_.rows.begin, x); }
  double width() const { return width_; }
  double height() const { return height_; }
  int channels() const { return channels_; }

 private:
  double width_ = 0;
  double height_ = 0;
  int channels_ = 0;
  Rect area_;
  RowBuffer buffer_;
};

// An end of a graph, which copies what a store has room for.
class StoreWriter final : public RowStage {
 public:
  // Outside `needed`, only the channels in the set `everywhere` are copied.
  Port connect(const Store& store, const Port& source, const Region& needed = {},
               unsigned everywhere = 0) {
    everywhere_ = everywhere;
    store_ = &store;
    copied_ = needed;
    return wire(0, {{source}});
  }

  Graph graph;  // for when it is the only end

 private:
  void start_tile() override;
  void produce(int y, Span blocks, Row out) override;

  const Store* store_ = nullptr;
  Region copied_;
  unsigned everywhere_ = 0;
  Runs copied_runs_;
};

// Reads a store, and continues it past its guard by the edge mode.
class ReadStore final : public RowStage {
 public:
  // Which samples stand for a place outside. The nearest is copied, so it need not be a number.
  enum Reading { kBetween, kNearest };

  Port connect(Target target, const Store& store, Edge edge, Reading reading = kBetween);

 private:
  // A place between two stored samples: the mirror of a coarse grid need not land on that grid.
  struct Place {
    int index = 0;
    float share_of_next = 0;
  };

  Place locate(int i, Span stored, double size, Edge edge) const;
  void start_tile() override;
  void produce(int y, Span blocks, Row out) override;

  const RowOps* ops_ = nullptr;
  const Store* store_ = nullptr;
  Edge edge_ = Edge::mirror;
  Reading reading_ = kBetween;
  Span inside_;
  std::vector<Place> places_;  // of the needed columns that are not inside
};

}  // namespace bokeh
