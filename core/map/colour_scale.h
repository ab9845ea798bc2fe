// False colour: depth drawn along a scale of colours, and read back.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rows/stage.h"

namespace bokeh {

using Rgb = std::array<float, 3>;

struct ScaleFit {
  int scale = 0;          // the best of those known
  float error = 1;        // the colours' mean squared distance from it, with outliers capped
  bool is_close = false;  // as near as video compression leaves a scale's own colours
};

ScaleFit fit_colour_scale(std::span<const Rgb> colours);
const char* name_of_scale(int scale);

// Finds where on one scale any colour lies.
class ColourScale {
 public:
  static constexpr int kSteps = 256;

  // Does nothing if it is the same scale as before.
  void choose(int scale);

  // One worker's stage. in: R, G, B. out: the value times its weight, and that weight. Where two
  // colours have been mixed, as chroma subsampling does at edges, the mix is off the scale and has
  // none.
  class Reader final : public RowStage {
   public:
    Port connect(const ColourScale& scale, Port rgb);

   private:
    void produce(int y, Span blocks, Row out) override;

    const ColourScale* scale_ = nullptr;
  };

 private:
  static constexpr int kCells = 32;  // along each of R, G and B

  int scale_ = -1;
  std::array<Rgb, kSteps> colours_{};
  std::array<Rgb, kSteps> gradients_{};  // steps for each unit of colour
  std::vector<uint8_t> nearest_;         // step to each cell
};

}  // namespace bokeh
