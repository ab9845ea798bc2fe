// Works out how a caller's image encodes its matte or depth map.
#pragma once

#include "base/log.h"
#include "maps/survey.h"

namespace bokeh {

// How to get a map's values from its image.
struct Meaning {
  enum Reading {
    kBrightness,  // the grey, the luma, or a weighted sum of R, G and B
    kAlpha,       // the alpha plane
    kOneColour,   // just one of R, G and B
    kLabels,      // a segmentation mask in flat colours: every pixel that is not black is subject
    kColourScale  // depth in false colour (see colour_scale.h)
  };

  Reading reading = kBrightness;
  int which = 0;        // the channel for kOneColour, or the scale's index for kColourScale
  float threshold = 0;  // for kLabels: the signal above which a pixel is subject
  int matrix = BOKEH_H273_UNSPECIFIED;  // for kColourScale: the YUV matrix to decode with
};

// Chooses the Meaning of each map from that image alone, with no memory of earlier frames. It warns
// when the image is unlikely to be what the user intended.
class Interpreter {
 public:
  // `survey` is scratch memory.
  Interpreter(Survey& survey, Log& log) : survey_(survey), log_(log) {}

  // Returns how to read `map`. It follows params.map_channel if that is set, and otherwise decides
  // from the image's pixels and the kind of map that params.map asks for.
  Meaning interpret(const bokeh_image& map, const bokeh_params& params);

  // Warns if the aspect ratio of `map`, which is to be stretched over `frame`, suggests that it is
  // rotated or is two pictures in one.
  void check_shape(const bokeh_image& map, const bokeh_image& frame);

 private:
  Meaning read_colours(const bokeh_image& map, const bokeh_params& params);
  Meaning read_distances(const bokeh_image& map);
  Meaning read_coloured_matte(const bokeh_image& map);
  void check_brightness(const bokeh_params& params);

  Survey& survey_;
  Log& log_;
};

}  // namespace bokeh
