// A blur with the same radius everywhere, built from graph stages.
#pragma once

#include <array>

#include "lens/blur_plan.h"
#include "picture/light.h"

namespace bokeh {

// Blurs a whole picture by one radius: downsamples it to the level that its BlurPlan chooses,
// convolves it there, and upsamples the result. The plain pass and the matte pass both use it.
// Level 0 is full resolution, and each further level halves it (see Grids).
//
// Normally each tile decodes the border that it needs. Where that would repeat too much of the
// neighbouring tiles' work, prepare() first stores a downsampled copy of the whole picture.
class Blur {
 public:
  struct Result {
    Port full;  // the blurred channels at full resolution
    Port half;  // the same at level 1; equal to `full` if the plan's finest level is 0
    // The output of each convolution, at its own level: see BlurPlan::level_of_convolution().
    std::array<Port, 2> convolutions;
  };

  const BlurPlan& plan() const { return plan_; }

  // Whether the input can be decoded directly to level 1, with no full-resolution copy of it.
  bool can_start_reduced() const {
    return plan_.finest_level() > 0 && can_decode_reduced(input_->picture, plan_.step(1));
  }

  // Plans the blur of one picture, and stores downsampled copies if they save work.
  //
  // The callback `light` must add the stages that produce the picture to a graph. It returns their
  // output, which has `channels` channels, and the number of times that output has been halved.
  //
  // The last channel may be a weight by which the others are premultiplied, such as alpha (see
  // LastChannel). The caller then promises that the weight is exactly 1 outside `uneven`, a region
  // in full-resolution pixels, and the weight is convolved only near that region.
  //
  // `input` must stay valid for apply().
  void prepare(Runner& runner, Lens& lens, const Input& input, const BlurRequest& request,
               int channels, const Region& uneven, FunctionRef<Gridded(Graph&)> light);

  // Adds the blur's stages to `graph`. `light` is the same picture as prepare() was given, and is
  // not read if a copy has been stored. `known_weights`, if given, holds the last channel of each
  // of Result::convolutions, which is then copied instead of being convolved again.
  Result apply(Graph& graph, const Gridded& light,
               const std::array<Store, 2>* known_weights = nullptr) const;

  // How many pixels beyond each side of a tile apply() reads `light`.
  int border() const { return stored_ != nullptr ? 0 : plan_.reach(); }

 private:
  int reshape_for_next_level(Store& store, int channels, int threads) const;
  Gridded stored_or(Graph& graph, const Gridded& light) const;

  const Input* input_ = nullptr;
  Region uneven_;
  BlurPlan plan_;
  std::array<Store, 2> stores_;
  const Store* stored_ = nullptr;  // the coarsest of stores_ that has been filled, if any
  int stored_level_ = 0;
};

}  // namespace bokeh
