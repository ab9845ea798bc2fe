#include "frame/limits.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.h"
#include "depth/focus.h"

namespace bokeh {
namespace {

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

std::string fit_radius(bokeh_params& params, const Look& look, double pixel_aspect) {
  // A lens takes the place of the radius, and its blur is capped pixel by pixel.
  if (params.fstop != 0) return {};
  double largest = largest_radius(params, look, pixel_aspect);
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
  // Every other quality samples its taps on a grid where they are few.
  if (params.quality != BOKEH_QUALITY_EXACT) return BOKEH_MAX_RADIUS;
  const Workload load = {.has_layers = has_depth(params), .has_fringe = params.fringe != 0};
  return std::min<double>(largest_affordable(look, params.aspect / pixel_aspect, load),
                          BOKEH_MAX_RADIUS);
}

std::string fit(bokeh_params& params, const Look& look, double pixel_aspect,
                const bokeh_image* map) {
  const char* of_channel =
      map != nullptr && params.map != BOKEH_MAP_NONE ? fit_channel(params, *map) : nullptr;
  std::string of_radius = fit_radius(params, look, pixel_aspect);
  return of_channel != nullptr ? of_channel : of_radius;
}

}  // namespace bokeh
