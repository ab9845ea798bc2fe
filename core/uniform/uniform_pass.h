#pragma once

#include "blur/whole_blur.h"
#include "colour/encoder.h"
#include "map/cell_marker.h"
#include "planes/plane_writer.h"

namespace bokeh {

// Blurs all of a picture by one radius.
class UniformPass {
 public:
  UniformPass(Target target, Scheduler& scheduler, Lens& lens)
      : target_(target), scheduler_(scheduler), lens_(lens) {}

  void run(const Input& input, const BlurRequest& request, const Output& output);

 private:
  struct Worker {
    Decoder decoder;
    WholeBlur::Stages blur;
    StoreWriter stored;
    Encoder fine_encoder;
    Encoder coarse_encoder;
    SignalFade fade;
    NoiseAdder noise;
    SignalReader source;
    SourceKeeper keeper;
    PlaneWriter writer;
  };

  Target target_;
  Scheduler& scheduler_;
  Lens& lens_;
  CellMarker<NoParams> alpha_marks_;
  WholeBlur blur_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
