#pragma once

#include "colour/encoder.h"
#include "depth/focus.h"
#include "map/map_reader.h"
#include "planes/plane_writer.h"
#include "show/show_ops.h"

namespace bokeh {

// Puts out a map or the focus in place of the blurred picture.
class ShowPass {
 public:
  ShowPass(Target target, Scheduler& scheduler) : target_(target), scheduler_(scheduler) {}

  // As opaque grey. A map is not light, so its values times `gain` are the signal.
  void show_map(const Map& map, float gain, bool is_yuv, const Output& output);

  // Either map may be missing.
  void show_focus(const Input& input, const Map* matte, const Map* depth, const Focus& focus,
                  const Output& output);

 private:
  struct Worker {
    std::array<MapReader, 2> maps;
    std::array<PixelStage<Scale>, 3> planes;
    Decoder decoder;
    PixelStage<Tint> tint;
    Encoder encoder;
    PlaneWriter writer;
  };

  Target target_;
  Scheduler& scheduler_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
