// Checks the radius and map_channel against their limits, and clamps them.
#include "api/limits.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.h"
#include "passes/depth/focus.h"

namespace bokeh {
namespace {

// Resets map_channel to auto if the map lacks that channel. Returns the error message, or null.
const char* fit_channel(bokeh_params& params, const bokeh_image& map) {
  const bool has_alpha =
      map.alpha == BOKEH_ALPHA_STRAIGHT || map.alpha == BOKEH_ALPHA_PREMULTIPLIED;
  const char* objection = nullptr;
  if (params.map_channel == BOKEH_CHANNEL_ALPHA && !has_alpha)
    objection = "map_channel=alpha, but the map has no alpha";
  if (params.map_channel == BOKEH_CHANNEL_COLOURS && map.model == BOKEH_MODEL_GREY)
    objection = "map_channel=colours, but the map is grey";
  if (objection != nullptr) params.map_channel = BOKEH_CHANNEL_AUTO;
  return objection;
}

// Lowers a radius that is too costly to the largest whole number allowed. Returns the error
// message, or an empty string.
std::string fit_radius(bokeh_params& params, const Look& look, double pixel_aspect) {
  // With `fstop`, a thin-lens model replaces `radius`, and each pixel's blur is capped later.
  if (params.fstop != 0) return {};
  double largest = largest_radius(params, look, pixel_aspect);
  // With a distance map, the foreground can be blurred by up to kMostInFront times `radius`.
  if (params.map == BOKEH_MAP_DISTANCE && largest < BOKEH_MAX_RADIUS)
    largest /= Focus::kMostInFront;
  if (params.radius <= largest) return {};
  const double asked = std::exchange(params.radius, std::floor(largest));
  return concat("a radius of ", asked, " with quality=exact, this ",
                params.catseye > 0   ? "catseye"
                : params.blades != 0 ? "number of blades"
                                     : "shape",
                has_depth(params) ? ", a map of depth" : "", ", softness=", params.softness,
                " and aspect=", params.aspect, pixel_aspect != 1 ? " on these pixels" : "",
                " would take too long and too much memory; use a radius up to ", largest,
                ", or quality=normal");
}

}  // namespace

double largest_radius(const bokeh_params& params, const Look& look, double pixel_aspect) {
  // The other qualities convolve a large blur on a downsampled picture, where it has few taps.
  if (params.quality != BOKEH_QUALITY_EXACT) return BOKEH_MAX_RADIUS;
  const Workload load = {.has_layers = has_depth(params), .has_fringe = params.fringe != 0};
  return std::min<double>(largest_affordable(look, params.aspect / pixel_aspect, load),
                          BOKEH_MAX_RADIUS);
}

std::string fit(bokeh_params& params, const Look& look, double pixel_aspect,
                const bokeh_image* map) {
  const char* channel_objection =
      map != nullptr && params.map != BOKEH_MAP_NONE ? fit_channel(params, *map) : nullptr;
  std::string radius_objection = fit_radius(params, look, pixel_aspect);
  return channel_objection != nullptr ? channel_objection : radius_objection;
}

}  // namespace bokeh
