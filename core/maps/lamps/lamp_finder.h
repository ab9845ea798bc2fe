// Finds lamps, for boost=lamps and boost=spots. A lamp is a small light source that has clipped the
// sensor. It was far brighter than its code value says, so decode() boosts it before the blur.
#pragma once

#include "lens/convolve.h"
#include "lens/lens.h"
#include "maps/lamps/lamp_ops.h"
#include "picture/light.h"

namespace bokeh {

// Makes a low-resolution map of how likely a clipped pixel is to be a lamp, and not sky or a white
// wall. All sizes are fractions of the picture, so the result looks the same at any resolution.
class LampFinder {
 public:
  explicit LampFinder(Runner& runner) : runner_(runner) {}

  // Points input.lamps at the map (one channel, 0 to 1), which is valid until the next call. For
  // integer formats it also sets input.light.ceiling, the level at which the blurred light is
  // clipped. `aspect` is the picture's displayed width over its height.
  void find(Input& input, double aspect);

 private:
  void store_glare(const Input& input, int halvings);
  float brightest_area() const;

  Runner& runner_;
  Lens gaussian_;
  Radii sampled_;                    // the radii that taps_[0] was made for
  std::array<ChannelTaps, 2> taps_;  // the narrow Gaussian and the wide one
  Store glare_;  // the picture's brightness and clipping (see GlareChannel), downsampled
  Store lamps_;
};

}  // namespace bokeh
