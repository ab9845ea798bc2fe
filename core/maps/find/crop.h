// Chooses the part of the picture that the matte model sees. A model's time follows the area that
// it is given, and one person fills only about a third of a wide frame.
#pragma once

#include "maps/float_image.h"

namespace bokeh {

// Returns a rectangle around all the people in `matte`, with room for them to move. It is in the
// pixels of a picture of size `picture`, and its sides lie on multiples of `alignment` or on that
// picture's edges. It is the whole picture if there is nobody, or if a crop would save little.
//
// A model's result changes slightly with the crop, so `previous` is kept as long as it will do.
Rect crop_around(const FloatImage& matte, Size picture, int alignment, Rect previous);

// Whether anyone in `matte` reaches a side of `crop` that is not an edge of the picture.
bool is_cut_off(const FloatImage& matte, Size picture, Rect crop);

// The pixels that an area covers when its picture is stretched from one size to another.
Rect scaled(Rect area, Size from, Size to);

}  // namespace bokeh
