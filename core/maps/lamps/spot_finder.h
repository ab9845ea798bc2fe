// Finds spots, for boost=spots. A spot is a small light that stands out from its surroundings.
// Unlike a lamp (see lamp_finder.h), it may have bright surroundings.
#pragma once

#include "lens/convolve.h"
#include "lens/lens.h"
#include "maps/lamps/lamp_ops.h"
#include "picture/light.h"

namespace bokeh {

// Divides the picture into square cells, and takes the brightest pixel of each. A morphological
// opening (an erosion and then a dilation) of that image removes small bright things, and leaves
// walls and skies. What it removes are the spots.
class SpotFinder {
 public:
  explicit SpotFinder(Runner& runner) : runner_(runner) {}

  // Replaces input.lamps, which LampFinder::find() must have set, with a map that has each
  // LampChannel and is valid until the next call. `threshold` is the signal, from 0 to 1, at which
  // highlights begin.
  // Returns the store that Input::lamps then points to.
  Store& find(Input& input, double threshold);

 private:
  Runner& runner_;
  Lens gaussian_;
  double sampled_ = 0;  // the spot radius, in cells, that taps_ was made for
  ChannelTaps taps_;
  Store peaks_;  // each cell's greatest brightness, as a signal
  Store spots_;
};

}  // namespace bokeh
