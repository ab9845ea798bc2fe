#pragma once

#include <array>

#include "colour/decoder.h"

namespace bokeh {

// One worker's stages from light to the signals of the input's format.
class Encoder {
 public:
  Signals connect(Target target, const Input& input, Port light);

  // From light on the grid after `step`. Its signal is enlarged, which is cheaper than its light.
  Signals connect_coarse(Target target, const Input& input, Port light, GridStep step);

 private:
  Signals split(Target target, const Input& input, Port signal);
  Port reduce_chroma(Target target, const Input& input, Port signal);

  PixelStage<LightParams> to_signal_;
  std::array<Reduce, Subsampling::kMaxSteps> reduce_;
  Enlarge enlarge_;
  Resite resite_;
  PixelStage<Weigh> weigh_;
  PixelStage<Weigh> unweigh_;
};

}  // namespace bokeh
