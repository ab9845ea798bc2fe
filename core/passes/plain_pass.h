// The pass for a frame that has neither a matte nor a depth map.
#pragma once

#include "lens/blur.h"
#include "maps/cell_marker.h"
#include "passes/finish.h"

namespace bokeh {

// Blurs a whole picture by one radius: decodes it to linear light, blurs that, and encodes it
// again.
class PlainPass {
 public:
  PlainPass(Runner& runner, Lens& lens) : runner_(runner), lens_(lens) {}

  // Blurs `input` as `request` describes, and writes the result to `output`.
  void run(const Input& input, const BlurRequest& request, const Output& output);

 private:
  Region find_translucent(const Input& input);

  Runner& runner_;
  Lens& lens_;
  CellMarker<NoParams> alpha_marks_;
  Blur blur_;
};

}  // namespace bokeh
