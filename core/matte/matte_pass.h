#pragma once

#include "blur/whole_blur.h"
#include "colour/encoder.h"
#include "map/cell_marker.h"
#include "matte/background_weight.h"
#include "matte/overlay.h"
#include "matte/still_weight.h"
#include "planes/plane_writer.h"

namespace bokeh {

// Blurs the background of a matte by one radius, without the subject's colour, and lays the subject
// over it. Nothing is blurred or encoded under a solid subject.
class MattePass {
 public:
  MattePass(Target target, Scheduler& scheduler, Lens& lens)
      : target_(target), scheduler_(scheduler), lens_(lens) {}

  void run(const Input& input, const Map& map, const BlurRequest& request, const Output& output);

 private:
  // For a background that is encoded at full size, and one that is encoded at half size.
  struct FineStages {
    Overlay overlay;
    Encoder encoder;
    SourceKeeper keeper;
  };

  struct CoarseStages {
    PixelStage<Weigh> unweigh;
    Encoder encoder;
    Enlarge enlarge_weight;
    PixelStage<NoParams> cover;
    PixelStage<LightParams> share;
    std::array<PixelStage<LightParams>, 2> greys;
    Overlay overlay;
    PixelStage<LightParams> soft_luma;
    PixelStage<NoParams> luma;
    PixelStage<NoParams> any_share;
    PerBlock chroma_share;
    SourceKeeper keeper;
  };

  struct Worker {
    Decoder decoder;
    MapReader matte_reader;
    Port light;
    Port matte;
    BackgroundWeight weight;
    PixelStage<Weigh> weigh;
    WholeBlur::Stages blur;
    StoreWriter stored;
    SignalReader source;
    FineStages fine;
    CoarseStages coarse;
    SignalFade fade;
    NoiseAdder noise;
    SourceKeeper keeper;
    PixelStage<NoParams> white;
    PlaneWriter writer;
  };

  float coarse_share() const;
  Gridded connect_background(Worker& worker) const;
  Signals connect_fine(Worker& worker, Port background, const Signals& source) const;
  Region near_subject() const;
  Signals encode_coarse(Worker& worker, Port background) const;
  Signals connect_coarse(Worker& worker, Port background, const Signals& blurred,
                         const Signals& source) const;

  Target target_;
  Scheduler& scheduler_;
  Lens& lens_;
  const Input* input_ = nullptr;
  const Map* map_ = nullptr;
  float source_share_ = 0;
  CellMarker<NoParams> marks_;
  WholeBlur blur_;
  StillWeight still_weight_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
