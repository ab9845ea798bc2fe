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

// An end of a graph, which writes a signal's channels to those of some planes that are in a mask.
class WritePlanes final : public RowStage {
 public:
  Port connect(Target target, const Port& signal, const Plane* planes, int mask = 1);

 private:
  void produce(int y, Span blocks, Row out) override;

  const SampleOps* ops_ = nullptr;
  const Plane* planes_ = nullptr;
  int mask_ = 0;
};

// One worker's graph, from its signals on.
class PlaneWriter {
 public:
  Graph& connect(Target target, const Output& output, const Signals& signals);

 private:
  std::array<WritePlanes, 3> groups_;
  Graph graph_;
};

}  // namespace bokeh
