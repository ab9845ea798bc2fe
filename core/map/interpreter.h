#pragma once

#include "base/log.h"
#include "map/survey.h"

namespace bokeh {

// What in a map's image is the map.
struct Meaning {
  enum Reading { kBrightness, kAlpha, kOneColour, kLabels, kColourScale };

  Reading reading = kBrightness;
  int which = 0;                        // colour, or scale
  float threshold = 0;                  // the signal above which a pixel has a label
  int matrix = BOKEH_H273_UNSPECIFIED;  // that shows a scale's colours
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
  Meaning read_distances(const bokeh_image& map);
  Meaning read_coloured_matte(const bokeh_image& map);
  void check_brightness(const bokeh_params& params);

  Target target_;
  Log& log_;
  Survey survey_;
};

}  // namespace bokeh
