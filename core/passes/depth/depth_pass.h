// The pass that blurs a picture by a depth map, at normal or exact quality.
#pragma once

#include "passes/depth/layers.h"
#include "passes/finish.h"

namespace bokeh {

// Blurs each pixel by the radius that its depth gives it. The picture is cut into layers of one
// radius each (see scene_ops.h), which are blurred separately and composited from near to far.
//
// It takes two sweeps over the frame. The first downsamples and stores the layers that are far from
// the focus. The second blurs and composites those on their coarse grids, which gives a foreground
// and a backdrop. Between those two it composites the layers near the focus, at full size.
class DepthPass {
 public:
  DepthPass(Runner& runner, Lens& lens) : runner_(runner), layers_(runner, lens) {}

  // Blurs `input` and writes it to `output`. `focus` turns the values of the depth map `map` into
  // radii. `request` describes the blur at the radius `focus.radius`, and is scaled for each layer.
  void run(const Input& input, const Map& map, const Focus& focus, const BlurRequest& request,
           const Output& output);

 private:
  Port blur_colour(Graph& graph, int colour, const Port& sheets) const;

  Runner& runner_;
  Layers layers_;
};

}  // namespace bokeh
