#pragma once

#include <array>

#include "colour/light_params.h"
#include "rows/resample.h"
#include "samples/read_planes.h"

namespace bokeh {

// Straight alpha hides whatever colour lies under it, so chroma is resampled with alpha for weight.
// This is the weight of a pixel that has none.
inline constexpr float kLeastChromaWeight = 1e-9F;

// One worker's stages from samples to light.
class Decoder {
 public:
  Port connect(const RowOps& ops, const Picture& picture, const LightParams& light, Edge edge);

  // The same on the grid after `step`, where can_reduce() says so. Unlike connect() and a Reduce,
  // it stores no light at full width. With a `weight`, the result is as RowOps::weigh gives it.
  static bool can_reduce(const Picture& picture, GridStep step);
  Port connect_reduced(const RowOps& ops, const Picture& picture, const LightParams& light,
                       Edge edge, GridStep step, Port weight);

 private:
  class HalfLight final : public Stage {
   public:
    Port connect(const RowOps& ops, const LightParams& light, Port luma, Port chroma, Port weight,
                 AxisStep chroma_step);

   private:
    void request(Span columns) override;
    void produce(int y, Span blocks, Row out) override;

    const RowOps* ops_ = nullptr;
    LightParams light_;
    AxisStep chroma_step_;
  };

  Port enlarge_chroma(const RowOps& ops, const Subsampling& subsampling, Port chroma);

  ReadPlanes first_;
  ReadPlanes others_;
  ReadPlanes alpha_;
  std::array<Enlarge, Subsampling::kMaxSteps> enlarge_;
  PerBlock chroma_alpha_;
  PixelStage<Weigh> weigh_;
  PixelStage<Weigh> unweigh_;
  PixelStage<LightParams> to_light_;
  Enlarge enlarge_chroma_rows_;
  HalfLight half_light_;
  Reduce reduce_;
};

}  // namespace bokeh
