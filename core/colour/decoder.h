#pragma once

#include <array>

#include "colour/colour_ops.h"
#include "planes/signals.h"
#include "rows/resample.h"
#include "rows/store.h"

namespace bokeh {

// Straight alpha hides whatever colour lies under it, so chroma is resampled with alpha for weight.
// This is the weight of a pixel that has none.
inline constexpr float kLeastChromaWeight = 1e-9F;

// What a pass blurs: a frame, a field of one, or with transfer=none a single plane.
struct Input {
  Picture picture;
  LightParams light;
  Edge edge = Edge::mirror;

  // With boost=lamps: from 0 to 1, how much a clipped pixel is a lamp, halved so many times. With
  // boost=spots, two more channels a and b say that a pixel whose largest colour is m gets at least
  // a m - b of the lamps' gain.
  static constexpr int kMostLampHalvings = 10;
  const Store* lamps = nullptr;
  int lamp_halvings = 0;

  // How far a subject's colour may lie outside its outline in a map: a pixel for the map's own
  // error, two where chroma is subsampled.
  int colour_bleed() const { return picture.chroma.steps() > 0 ? 2 : 1; }
};

// One worker's stages from samples to light.
class Decoder {
 public:
  Port connect(Target target, const Input& input);

  // The same on the grid after `step`, where can_reduce() says so. Unlike connect() and a Reduce,
  // it stores no light at full width. With a `weight`, the result is as RowOps::weigh gives it.
  static bool can_reduce(const Picture& picture, GridStep step);
  Port connect_reduced(Target target, const Input& input, GridStep step, Port weight);

 private:
  class HalfLight final : public RowStage {
   public:
    Port connect(Target target, const LightParams& light, Port luma, Port chroma, Port weight,
                 Port lamps, AxisStep chroma_step);

   private:
    void produce(int y, Span blocks, Row out) override;

    const ColourOps* ops_ = nullptr;
    LightParams light_;
    AxisStep chroma_step_;
  };

  Port enlarge_chroma(Target target, const Subsampling& subsampling, Port chroma);

  Port connect_lamps(Target target, const Input& input, bool at_full_width);

  ReadStore read_lamps_;
  std::array<Enlarge, Input::kMostLampHalvings> enlarge_lamps_;
  PixelStage<LightParams> raise_lamps_;
  SignalReader reader_;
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
