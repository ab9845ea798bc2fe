#pragma once

#include <optional>

#include "base/map_kinds.h"

namespace bokeh {

// How a map's value becomes a radius in rows: scale * max(0, |value - sharpest| - sharp_within).
// Greater values are in front.
struct Focus {
  // Of a distance map's radius at infinity.
  static constexpr double kMostInFront = 4;

  double radius = 0;  // as the user means it, which a BlurRequest is made for
  double scale = 0;
  double sharpest = 0;
  double sharp_within = 0;

  // The largest radius that each side can have.
  double behind = 0;
  double in_front = 0;

  // Discs on coarse grids are a little small, and their bytes are pinned. Beyond this radius in
  // front they are not, and have the size that a lens gives them.
  double true_from = BOKEH_MAX_RADIUS;

  double front = 1;  // scales the radii in front; `in_front` has been scaled already
};

// `found` is the map's value at the point of focus, if that is to be used.
Focus focus_by_depth(const bokeh_params& params, std::optional<float> found);
Focus focus_by_distance(const bokeh_params& params, std::optional<float> found,
                        double displayed_width);

// A real lens blurs a foreground as much as its distance says, up to `largest` rows. `nearest` is
// the map's greatest value.
Focus as_thin_lens(Focus focus, double nearest, double largest);

Focus with_front(Focus focus, double front);

}  // namespace bokeh
