#pragma once

#include <array>

#include "colour/encoder.h"
#include "depth/coarse_layers.h"
#include "depth/draft_ops.h"
#include "samples/plane_writer.h"

namespace bokeh {

// Blurs each pixel by the radius that its depth gives it. A first sweep stores the layers that are
// far from focus. The second composes those, and between them the layers that are near it.
class DepthPass {
 public:
  DepthPass(Target target, Scheduler& scheduler, Lens& lens)
      : target_(target),
        scheduler_(scheduler),
        lens_(lens),
        scene_(target, scheduler),
        stored_(target, scheduler, scene_),
        coarse_(target, scene_, stored_) {}

  void run(const Input& input, const Map& map, const Focus& focus, const BlurRequest& request,
           const Output& output);

 private:
  struct FineStages {
    Enlarge enlarge_foreground;
    Composite composite;
    Enlarge enlarge_backdrop;
    PixelStage<Finish> finish;
  };

  struct DraftStages {
    PixelStage<Channels> flatten;
    Enlarge enlarge_blurred;
    Enlarge enlarge_behind;
    Within behind;
    WindowStage<Channels> sharp;
    PixelStage<Finish> finish;
  };

  // From the picture to its blurred light, through one plan.
  struct Optics {
    Scene::Stages scene;
    CoarseLayers::Stages coarse;
    FineStages fine;
    DraftStages draft;
  };

  struct Worker {
    std::array<Optics, 3> optics;
    PixelStage<Channels> join;
    Encoder encoder;
    NoiseAdder noise;
    SignalReader source;
    SignalsWithin sharp_source;
    SourceKeeper keeper;
    PlaneWriter writer;
  };

  Region at_full_size(const LayerPlan& plan) const;

  // As LayerOps::finish gives it.
  Port connect_light(Optics& optics, const LayerPlan& plan) const;
  Port connect_fine(Optics& optics, const LayerPlan& plan, Port foreground, Port backdrop) const;
  Port connect_draft(Optics& optics, Port foreground, Port backdrop) const;

  Target target_;
  Scheduler& scheduler_;
  Lens& lens_;
  LayerPlan plan_;
  std::array<LayerPlan, 2> fringe_plans_;  // of red and blue: the same layers, with other taps
  Scene scene_;
  StoredScene stored_;
  CoarseLayers coarse_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
