#pragma once

#include "samples/noise.h"
#include "schedule/scheduler.h"

namespace bokeh {

// Where a pass puts its result.
struct Output {
  Picture picture;
  int plane_mask = 0;  // which to write
  const Noise* noise = nullptr;
  float source_share = 0;  // of the source's code values, in every pixel
};

// The end of one worker's chain, which drives it.
class PlaneWriter {
 public:
  void connect(Target target, const Output& output, const Signals& signals);

  // Makes the chain ready for a tile of these columns.
  void open(Span columns) const;

  void write(Rect tile) const;

 private:
  Subsampling subsampling_of(size_t group) const;
  Span columns_in(size_t group, Span pixels) const;
  void write_row(size_t group, int y, Span columns) const;

  const SampleOps* ops_ = nullptr;
  const Output* output_ = nullptr;
  Signals signals_;
};

// Streams an output through the chain that connect(worker) ends in `worker.writer`. Any part of the
// output needs `border` pixels of input around it.
template <class Worker, class Connect>
void write_output(Scheduler& scheduler, Workers<Worker>& workers, const Output& output, int border,
                  const Connect& connect, int widest = Tiling::kWidest) {
  scheduler.stream(
      output.picture.area(), border, workers, connect,
      [](Worker& worker, Span columns) { worker.writer.open(columns); },
      [](Worker& worker, Rect band) { worker.writer.write(band); }, widest);
}

}  // namespace bokeh
