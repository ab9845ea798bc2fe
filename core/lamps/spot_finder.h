#pragma once

#include "colour/decoder.h"
#include "convolution/convolve.h"
#include "kernels/lens.h"
#include "lamps/lamp_ops.h"
#include "map/extremes.h"
#include "rows/grow.h"

namespace bokeh {

// Finds small lights, however bright their surroundings are. It works on cells that each hold their
// brightest pixel. A morphological opening of those removes what is small, and leaves walls and
// skies.
class SpotFinder {
 public:
  SpotFinder(Target target, Scheduler& scheduler) : target_(target), scheduler_(scheduler) {}

  // Adds spots to the input's lamps, until the next call.
  void find(Input& input, double threshold);

 private:
  struct Worker {
    ExtremesReader extremes;
    std::array<ReadStore, 2> read;
    std::array<Grow, 2> opening;
    WindowStage<SpotLevels> find;
    Convolve crowd;
    PixelStage<LightParams> to_light;
    std::array<Enlarge, Input::kMostLampHalvings> enlarge;
    WindowStage<SpotLevels> judge;
    StoreWriter stored;
  };

  Target target_;
  Scheduler& scheduler_;
  Lens gaussian_;
  double sampled_ = 0;  // the radius of the taps
  ChannelTaps taps_;
  Store peaks_;
  Store spots_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
