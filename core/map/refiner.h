#pragma once

#include <array>

#include "map/extremes.h"
#include "rows/op_stages.h"

namespace bokeh {

struct Refinement {
  static constexpr int kMostHalvings = 4;

  int halvings = 0;  // it looks 2.5 pixels to each side, doubled so many times; 0 is not at all
  float least_step = 0;
  float gain = 1;
  bool operator==(const Refinement&) const = default;
};

// One worker's stages that turn a map's soft edges back into steps. They look at the map alone, so
// the picture's texture cannot get into it.
class Refiner {
 public:
  Port connect(Target target, const Refinement& refinement, Port values);

 private:
  std::array<Extremes, Refinement::kMostHalvings> extremes_;
  WindowStage<Dilate> widen_;
  std::array<Enlarge, Refinement::kMostHalvings> enlarge_;
  WindowStage<Steepen> steepen_;
};

}  // namespace bokeh
