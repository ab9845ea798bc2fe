// How an image's numbers are taken as light: its tags, and every guess made where it has none.
#pragma once

#include <string>

#include "bokeh.h"
#include "colour/light_params.h"
#include "simd/target.h"

namespace bokeh {

struct ColourReading {
  // Each is specified, and one that is implemented.
  int range = BOKEH_RANGE_FULL;
  int siting = BOKEH_SITING_CENTRE;
  int matrix = 0;    // H.273; 0 unless the image is YUV
  int transfer = 0;  // H.273

  bool guessed_range = false;
  bool guessed_siting = false;
  bool guessed_matrix = false;
  bool guessed_transfer = false;

  // Tags that were replaced by the nearest one implemented, or -1.
  int odd_matrix = -1;
  int odd_transfer = -1;

  bool operator==(const ColourReading&) const = default;
};

// `transfer_option` is a BOKEH_TRANSFER_*.
ColourReading read_colour(const bokeh_image& image, int transfer_option);

// The image with the reading in place of its own tags.
bokeh_image tagged(bokeh_image image, const ColourReading& reading);

// BT.601 for BT.709, and the reverse.
int other_likely_matrix(int matrix);

std::string describe(const ColourReading& reading);
std::string describe_odd_matrix(const ColourReading& reading);
std::string describe_odd_transfer(const ColourReading& reading);

// For an image that has been tagged().
LightParams light_params(Target target, const bokeh_image& image, const bokeh_params& params);

}  // namespace bokeh
