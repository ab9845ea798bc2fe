#pragma once

#include "colour/encoder.h"
#include "depth/layers.h"
#include "planes/plane_writer.h"

namespace bokeh {

// Blurs each pixel by the radius that its depth gives it, at normal or exact quality. A first sweep
// stores the layers that are far from focus. The second composes those, and between them the layers
// that are near it, at full size.
class DepthPass {
 public:
  DepthPass(Target target, Scheduler& scheduler, Lens& lens)
      : target_(target), scheduler_(scheduler), layers_(target, scheduler, lens) {}

  void run(const Input& input, const Map& map, const Focus& focus, const BlurRequest& request,
           const Output& output);

 private:
  struct ColourStages {
    Layers::Stages coarse;
    Composite fine;
    PixelStage<Finish> finish;
  };

  struct Worker {
    Surfaces surfaces;
    CoarseSheets::Storer storer;
    std::array<ColourStages, 3> colours;
    PixelStage<Join> join;
    Encoder encoder;
    NoiseAdder noise;
    SignalReader source;
    SourceKeeper keeper;
    PlaneWriter writer;
  };

  Region at_full_size() const;

  // As LayerOps::finish gives it.
  Port connect_light(Worker& worker) const;

  Target target_;
  Scheduler& scheduler_;
  Layers layers_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
