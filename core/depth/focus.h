#pragma once

#include "blur/blur_plan.h"
#include "colour/decoder.h"
#include "map/map_reader.h"
#include "samples/plane_writer.h"

namespace bokeh {

struct Focus {
  double radius = 0;  // as the user gave it, which depth is scaled to
  double focus = 0;
  double range = 0;
};

struct DepthTask {
  Input input;
  Map map;
  Focus focus;
  BlurRequest blur;
  Output output;
};

}  // namespace bokeh
