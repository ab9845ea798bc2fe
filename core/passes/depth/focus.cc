// Computes a Focus from the user's settings, for depth maps and for distance maps.
#include "passes/depth/focus.h"

#include <algorithm>

namespace bokeh {

Focus focus_by_depth(const bokeh_params& params, std::optional<float> found) {
  const double sharpest = found ? *found : params.focus;
  return {.radius = params.radius,
          .scale = params.radius,
          .sharpest = sharpest,
          .sharp_within = params.range,
          .behind = params.radius * std::max(0.0, sharpest - params.range),
          .in_front = params.radius * std::max(0.0, 1 - sharpest - params.range)};
}

Focus focus_by_distance(const bokeh_params& params, std::optional<float> found,
                        double displayed_width) {
  constexpr double kNearest = 1e-6;  // metres
  const double sharpest = found ? std::max<double>(*found, 1 / BOKEH_FARTHEST)
                                : 1 / std::max(params.distance, kNearest);
  double radius = params.radius;
  if (params.fstop != 0) {
    // On the sensor, a point at infinity has the diameter focal^2 / (fstop * (distance - focal)),
    // all in millimetres. A lens cannot focus nearer than its focal length, and the blur grows
    // without bound towards that distance, so the difference is kept above 0.
    const double beyond_focal = std::max(1000 / sharpest - params.focal, kNearest);
    radius = params.focal * params.focal / (params.fstop * beyond_focal) * displayed_width /
             params.sensor / 2;
  }
  radius = std::min<double>(radius, BOKEH_MAX_RADIUS);
  return {.radius = radius,
          .scale = radius / sharpest,
          .sharpest = sharpest,
          .sharp_within = params.range * sharpest,
          .behind = radius * (1 - params.range),
          .in_front = std::min<double>(Focus::kMostInFront * radius, BOKEH_MAX_RADIUS)};
}

Focus as_thin_lens(Focus focus, double nearest, double largest) {
  const double wanted = focus.scale * (nearest - focus.sharpest - focus.sharp_within);
  // The cap is raised by twice what is needed. Without that headroom, the last layer's radius would
  // follow the noise in the map's nearest value.
  const double lacking = std::max(0.0, wanted - focus.in_front);
  if (lacking > 0) focus.true_from = focus.in_front;
  focus.in_front = std::min(focus.in_front + 2 * lacking, largest);
  focus.behind = std::min(focus.behind, largest);
  return focus;
}

Focus with_front(Focus focus, double front) {
  focus.front = front;
  focus.in_front *= front;
  return focus;
}

}  // namespace bokeh
