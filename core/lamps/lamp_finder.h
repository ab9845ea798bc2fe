#pragma once

#include "colour/decoder.h"
#include "convolution/convolve.h"
#include "kernels/lens.h"
#include "lamps/lamp_ops.h"

namespace bokeh {

// Judges, on a small copy of a picture, where a clipped pixel would be a lamp and not a sky or a
// white wall. Sizes are shares of the picture, so that it looks the same at any resolution.
class LampFinder {
 public:
  LampFinder(Target target, Scheduler& scheduler) : target_(target), scheduler_(scheduler) {}

  // Gives the input its lamps, until the next call, and its ceiling. `aspect` is as displayed.
  void find(Input& input, double aspect);

 private:
  struct Worker {
    Decoder decoder;
    PixelStage<Glare> glare;
    std::array<Reduce, Input::kMostLampHalvings> reduce;
    std::array<ReadStore, 2> read;
    std::array<Convolve, 2> blur;
    PixelStage<NoParams> judge;
    StoreWriter stored;
  };

  void store_glare(const Input& input, int halvings);
  float brightest_area() const;

  Target target_;
  Scheduler& scheduler_;
  Lens gaussian_;
  Radii sampled_;  // the nearer blur's radii
  std::array<ChannelTaps, 2> taps_;
  Store glare_;
  Store lamps_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
