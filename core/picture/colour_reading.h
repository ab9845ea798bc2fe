// Decides how to interpret an image's samples: its range, chroma siting, matrix and transfer curve.
// They come from its tags, and are guessed where it has none.
#pragma once

#include <string>

#include "base/simd_target.h"
#include "bokeh.h"
#include "picture/light_params.h"

namespace bokeh {

// The colour properties by which an image is decoded, and how each was decided.
struct ColourReading {
  // None of these four is "unspecified", and each is a value that the library implements.
  int range = BOKEH_RANGE_FULL;
  int siting = BOKEH_SITING_CENTRE;
  int matrix = 0;    // H.273; 0 unless the image is YUV
  int transfer = 0;  // H.273

  bool guessed_range = false;
  bool guessed_siting = false;
  bool guessed_matrix = false;
  bool guessed_transfer = false;

  // The H.273 number of an unsupported tag that was replaced by a supported one, or else -1.
  int odd_matrix = -1;
  int odd_transfer = -1;

  bool operator==(const ColourReading&) const = default;
};

// Resolves an image's tags. `transfer_option` is a BOKEH_TRANSFER_*, which overrides the image's
// transfer tag unless it is auto.
ColourReading read_colour(const bokeh_image& image, int transfer_option);

// Returns the image with its tags replaced by those of `reading`.
bokeh_image tagged(bokeh_image image, const ColourReading& reading);

// The matrix to try if `matrix` seems wrong: BT.601 for BT.709, and BT.709 for any other.
int other_likely_matrix(int matrix);

// Text for the log: a summary of the reading, and the warnings about unsupported tags.
std::string describe(const ColourReading& reading);
std::string describe_odd_matrix(const ColourReading& reading);
std::string describe_odd_transfer(const ColourReading& reading);

// Returns the parameters for converting an image to linear light and back, with the highlight boost
// that `params` asks for. The image's colour tags must have been settled by tagged().
LightParams light_params(Target target, const bokeh_image& image, const bokeh_params& params);

}  // namespace bokeh
