// What a point of light opens into, as each pixel's mean of a function of the plane.
#pragma once

#include <string>

#include "reference/field.h"

namespace bokeh::reference {

Field ideal_disc(double radius_x, double radius_y);

// With the area of that disc, a corner up, and then turned clockwise.
Field ideal_polygon(double radius_x, double radius_y, int blades, double degrees);

// K(r) of a built-in table, with its half height at the radius.
Field table_spot(const std::string& shape, int components, double radius_x, double radius_y);

}  // namespace bokeh::reference
