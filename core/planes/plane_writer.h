#pragma once

#include "planes/noise.h"
#include "rows/graph.h"

namespace bokeh {

// Where a pass puts its result.
struct Output {
  Picture picture;
  int plane_mask = 0;  // which to write
  const Noise* noise = nullptr;
  float source_share = 0;  // of the source's code values, in every pixel
};

// Signals that cost less than the true ones, and are the same outside a region of the pixels. They
// are not taken if the output has noise, or a share of the source, all over.
struct Shortcut {
  Signals signals = {};
  Region except = {};
};

// An end of a graph, which writes a signal's channels to those of some planes that are in a mask.
class WritePlanes final : public RowStage {
 public:
  // Outside the region in which `signal` is used, it writes `shortcut`.
  Port connect(Target target, const Port& signal, const Port& shortcut, const Plane* planes,
               int mask);

 private:
  void start_tile() override;
  void produce(int y, Span blocks, Row out) override;

  const SampleOps* ops_ = nullptr;
  const Plane* planes_ = nullptr;
  int mask_ = 0;
  Runs used_;
};

// One worker's graph, from its signals on.
class PlaneWriter {
 public:
  Graph& connect(Target target, const Output& output, const Signals& signals,
                 const Shortcut& shortcut = {});

 private:
  std::array<WritePlanes, 3> groups_;
  Graph graph_;
};

}  // namespace bokeh
