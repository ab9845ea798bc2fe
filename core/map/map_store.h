#pragma once

#include <vector>

#include "map/map_reader.h"
#include "planes/plane_writer.h"
#include "schedule/scheduler.h"

namespace bokeh {

// A map that has been prepared.
class MapStore {
 public:
  // Values from 0 to 1 take half the memory as fixed point, and are read sooner.
  enum class Precision { fixed_point, floats };

  // From the port that connect(worker) returns. A Worker has a `PlaneWriter writer`.
  template <class Worker, class Connect>
  Map fill(Target target, Scheduler& scheduler, Workers<Worker>& workers, Rect area,
           Precision precision, bool invert, const Connect& connect) {
    const Output output = {Picture::grey(reshape(area, precision)), 1};
    scheduler.stream(area, 0, workers, [&](Worker& worker) -> Graph& {
      return worker.writer.connect(target, output, {Port{}, connect(worker)});
    });
    return {output.picture, {.invert = invert}, !invert};
  }

 private:
  Plane reshape(Rect area, Precision precision) {
    constexpr float kOne = 32768;  // a power of two, so that white is read as exactly 1
    const SampleFormat format = precision == Precision::floats
                                    ? SampleFormat{.bytes = sizeof(float)}
                                    : SampleFormat{.bytes = 2, .span = kOne, .largest_code = kOne};
    const ptrdiff_t stride = ptrdiff_t{round_up_to_block(area.columns.size())} * format.bytes;
    bytes_.resize(stride * area.rows.size());
    return {bytes_.data(), stride, area.columns.size(), area.rows.size(), format};
  }

  std::vector<std::byte> bytes_;
};

}  // namespace bokeh
