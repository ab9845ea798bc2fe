#pragma once

#include "draft/half_size.h"
#include "planes/plane_writer.h"

namespace bokeh {

// Blurs by depth at quality=draft. Every layer but the one in focus is cut, blurred and encoded at
// half size.
class DraftPass {
 public:
  DraftPass(Target target, Scheduler& scheduler, Lens& lens)
      : target_(target), scheduler_(scheduler), layers_(target, scheduler, lens) {}

  void run(const Input& input, const Map& map, const Focus& focus, const BlurRequest& request,
           const Output& output);

 private:
  struct Worker {
    HalfSurfaces surfaces;
    CoarseSheets::Storer storer;
    HalfSizeBlur blur;
    TwoSizeEncoder encoder;
    NoiseAdder noise;
    SignalReader source;
    SourceKeeper keeper;
    PlaneWriter writer;
  };

  Target target_;
  Scheduler& scheduler_;
  Layers layers_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
