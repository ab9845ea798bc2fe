#pragma once

#include "draft/half_size.h"
#include "matte/overlay.h"
#include "planes/plane_writer.h"

namespace bokeh {

// Blurs all but a matte's subject by depth, as the draft pass does, and lays the subject over that
// as the matte pass does. Only a foreground that is well in front then goes over the subject.
class PortraitPass {
 public:
  PortraitPass(Target target, Scheduler& scheduler, Lens& lens)
      : target_(target), scheduler_(scheduler), layers_(target, scheduler, lens) {}

  // `depth` has had the subject taken out.
  void run(const Input& input, const Map& matte, const Map& depth, const Focus& focus,
           const BlurRequest& request, const Output& output);

 private:
  struct Worker {
    HalfSurfaces surfaces;
    CoarseSheets::Storer storer;
    HalfSizeBlur blur;
    MapReader matte;
    Overlay overlay;
    Layers::Enlarger enlarge;
    WindowStage<Finish> finish;
    PixelStage<NoParams> shares;
    TwoSizeEncoder encoder;
    NoiseAdder noise;
    SignalReader source;
    SourceKeeper keeper;
    PlaneWriter writer;
  };

  Region at_full_size() const;
  Port connect_light(Worker& worker, const HalfSizeBlur::Result& background,
                     const Port& matte) const;

  Target target_;
  Scheduler& scheduler_;
  Layers layers_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
