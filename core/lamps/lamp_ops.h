#pragma once

#include "rows/row.h"
#include "simd/target.h"

namespace bokeh {

struct Glare {
  int colours;
  float clipped;
};

struct LampOps {
  // in: light. out: its largest colour, up to 1 where that clips; how clipped it is; and that
  // colour as it is.
  PixelOp<Glare> measure_glare;
  // in: the first of those blurred a little, and the first two blurred widely. out: Input::lamps.
  PixelOp<NoParams> judge_lamps;
};

const LampOps& lamp_ops(Target target);

}  // namespace bokeh
