#pragma once

#include "colour/encoder.h"
#include "depth/layers.h"
#include "planes/plane_writer.h"

namespace bokeh {

// Blurs each pixel by the radius that its depth gives it, at normal or exact quality.
class DepthPass {
 public:
  DepthPass(Target target, Scheduler& scheduler, Lens& lens)
      : target_(target), scheduler_(scheduler), layers_(target, scheduler, lens) {}

  void run(const Input& input, const Map& map, const Focus& focus, const BlurRequest& request,
           const Output& output);

 private:
  struct Worker {
    Layers::Stages layers;
    Encoder encoder;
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
