#pragma once

#include "base/log.h"
#include "map/survey.h"

namespace bokeh {

// What in a map's image is the map.
struct Meaning {
  int channel = BOKEH_CHANNEL_LUMA;  // never auto
  int scale = 0;                     // with colours: which, and the H.273 matrix that shows them
  int matrix = BOKEH_H273_UNSPECIFIED;
};

// Judges each map by itself, and warns where it cannot be what the user meant.
class Interpreter {
 public:
  Interpreter(Target target, Log& log) : target_(target), log_(log) {}

  Meaning interpret(const bokeh_image& map, const bokeh_params& params);

  // For a map that is to be stretched over this frame.
  void check_shape(const bokeh_image& map, const bokeh_image& frame);

 private:
  Meaning read_colours(const bokeh_image& map, const bokeh_params& params);
  void check_brightness(const bokeh_params& params);

  Target target_;
  Log& log_;
  Survey survey_;
};

}  // namespace bokeh
