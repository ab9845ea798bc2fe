#pragma once

#include "rows/row.h"
#include "simd/target.h"

namespace bokeh {

struct Glare {
  int colours;
  float clipped;
};

struct SpotLevels {
  float threshold;  // the signal at which highlights begin
  float clipped;    // the light of a full signal
};

struct LampOps {
  // in: light. out: its largest colour, up to 1 where that clips; how clipped it is; and that
  // colour as it is.
  PixelOp<Glare> measure_glare;
  // in: the first of those blurred a little, and the first two blurred widely. out: Input::lamps.
  PixelOp<NoParams> judge_lamps;

  // in: each cell's peak signal, a cell around; that of its surroundings. out: from 0 to 1, whether
  // a spot is beside the cell, and whether the cell is busy; and the surroundings.
  WindowOp<SpotLevels> find_spots;
  // in: the first of those, the second blurred, the surroundings' light, and
  // judge_lamps. out: Input::lamps with spots.
  WindowOp<SpotLevels> judge_spots;
};

const LampOps& lamp_ops(Target target);

}  // namespace bokeh
