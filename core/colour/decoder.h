#pragma once

#include <array>

#include "colour/light_params.h"
#include "rows/extremes.h"
#include "samples/read_planes.h"

namespace bokeh {

// Straight alpha hides whatever colour lies under it, so chroma is resampled with alpha for weight.
// This is the weight of a pixel that has none.
inline constexpr float kLeastChromaWeight = 1e-6F;

// One worker's stages from samples to light.
class Decoder {
 public:
  Port connect(const RowOps& ops, const Picture& picture, const LightParams& light, Edge edge);

 private:
  Port enlarge_chroma(const RowOps& ops, const Subsampling& subsampling, Port chroma);

  ReadPlanes first_;
  ReadPlanes others_;
  ReadPlanes alpha_;
  std::array<Enlarge, Subsampling::kMaxSteps> enlarge_;
  LeastOfBlock chroma_alpha_;
  PixelStage<Weigh> weigh_;
  PixelStage<Weigh> unweigh_;
  PixelStage<LightParams> to_light_;
};

}  // namespace bokeh
