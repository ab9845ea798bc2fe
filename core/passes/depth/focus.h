// Turns the user's focus settings into a mapping from a depth map's values to blur radii.
#pragma once

#include <optional>

#include "base/map_kinds.h"

namespace bokeh {

// How a map's value becomes the radius of the circle of confusion, in rows (pixel heights):
//   radius = scale * max(0, |value - sharpest| - sharp_within)
// A value is a depth from 0 to 1, or 1 / metres for a distance map. Greater values are nearer.
struct Focus {
  // With a distance map, the foreground's radius is capped at this many times `radius`, which is
  // the radius at infinity. as_thin_lens() lifts the cap.
  static constexpr double kMostInFront = 4;

  // The nominal radius, from the user's settings. The BlurRequest is made for this radius.
  double radius = 0;
  double scale = 0;         // rows of radius per unit of value
  double sharpest = 0;      // the value that is in focus
  double sharp_within = 0;  // values this close to `sharpest` are sharp too

  // The largest possible radius behind the focus, and in front of it.
  double behind = 0;
  double in_front = 0;

  // Discs on coarse grids come out slightly small (see Fineness::squared_samples_added), and users
  // rely on those exact bytes. Foreground layers with a radius above this are not shrunk, and so
  // have the size that a real lens gives them.
  double true_from = BOKEH_MAX_RADIUS;

  // A factor on all radii in front of the focus. `in_front` already includes it.
  double front = 1;
};

// The focus for a depth map with values from 0 to 1. `found` is the map's value at the point of
// focus. If it is set, it replaces `params.focus`.
Focus focus_by_depth(const bokeh_params& params, std::optional<float> found);
// The focus for a distance map. `found` is in 1 / metres, and if set replaces `params.distance`.
// With an f-stop, the radius comes from the thin lens equation, and `displayed_width` (the frame's
// width in square pixels) converts it from millimetres on the sensor.
Focus focus_by_distance(const bokeh_params& params, std::optional<float> found,
                        double displayed_width);

// Raises the cap on the foreground's radius, so that the nearest object is blurred as much as by a
// real lens. `nearest` is the map's greatest value. Both sides are limited to `largest` rows.
Focus as_thin_lens(Focus focus, double nearest, double largest);

// Returns `focus` with the radii in front of the focus multiplied by `front`, from 0 to 1.
Focus with_front(Focus focus, double front);

}  // namespace bokeh
