#include "api/arguments.h"

#include <cmath>
#include <tuple>

#include "base/map_kinds.h"

namespace bokeh {
namespace {

void check_map_params(const bokeh_params& params) {
  require_range("map", params.map, BOKEH_MAP_NONE, BOKEH_MAP_PORTRAIT);
  require_range("find", params.find, BOKEH_FIND_NONE, BOKEH_FIND_PORTRAIT);
  if (params.find != BOKEH_FIND_NONE && params.map != BOKEH_MAP_NONE)
    refuse("find makes its own maps, and cannot be combined with map");
  require_range("map_channel", params.map_channel, BOKEH_CHANNEL_AUTO, BOKEH_CHANNEL_COLOURS);
  require_range("map_black", params.map_black, -BOKEH_FARTHEST, BOKEH_FARTHEST);
  require_range("map_white", params.map_white, -BOKEH_FARTHEST, BOKEH_FARTHEST);
  if (params.map_white - params.map_black < 1e-9) {
    refuse("map_white (", params.map_white, ") must be above map_black (", params.map_black,
           "); invert swaps black and white");
  }
  require_range("distance", params.distance, 0, BOKEH_FARTHEST);
  if (params.unit != 0) require_range("unit, unless it is auto,", params.unit, 1e-9, 1e9);
  if (params.fstop != 0) require_range("fstop, unless it is off,", params.fstop, 0.01, 1000);
  require_range("focal", params.focal, 1, 10000);
  require_range("sensor", params.sensor, 1, 1000);
  if (params.map != BOKEH_MAP_DISTANCE && (params.fstop != 0 || params.distance != 0))
    refuse(params.fstop != 0 ? "fstop" : "distance", " needs map=distance");
  if (params.map == BOKEH_MAP_DISTANCE && params.map_channel == BOKEH_CHANNEL_COLOURS)
    refuse("colours hold no distances: map_channel=colours needs map=depth");
  require_range("focus", params.focus, 0, 1);
  require_range("range", params.range, 0, 1);
  if (params.autofocus != 0 && (std::isnan(params.focus_x) || std::isnan(params.focus_y))) {
    refuse("focus_x and focus_y must be numbers");
  }
  if (params.ease != BOKEH_EASE_AUTO) require_range("ease, unless it is auto,", params.ease, 0, 60);
  require_range("front", params.front, 0, 1);
  if (params.grow != BOKEH_GROW_AUTO)
    require_range("grow, unless it is auto,", params.grow, -BOKEH_MAX_GROW, BOKEH_MAX_GROW);
  require_range("show", params.show, BOKEH_SHOW_PICTURE, BOKEH_SHOW_FOCUS);
  if (params.show == BOKEH_SHOW_MATTE && !has_matte(params))
    refuse("show=matte needs a matte, as from find=person or map=matte");
  if (params.show == BOKEH_SHOW_DEPTH && !has_depth(params))
    refuse("show=depth needs depth, as from find=depth or map=depth");
  if (params.show == BOKEH_SHOW_FOCUS && map_kind(params) == BOKEH_MAP_NONE)
    refuse("show=focus needs map or find");
}

}  // namespace

bokeh_image default_image() {
  bokeh_image image{};
  image.model = BOKEH_MODEL_RGB;
  for (bokeh_component& component : image.component) component.step = 1;
  image.depth = 8;
  image.matrix = BOKEH_H273_UNSPECIFIED;
  image.transfer = BOKEH_H273_UNSPECIFIED;
  image.pixel_aspect = 1;
  image.time = std::nan("");
  return image;
}

bokeh_params default_params() {
  bokeh_params params{};
  params.radius = 16;
  params.aspect = 1;
  params.highlight = BOKEH_HIGHLIGHT_AUTO;
  params.threshold = 0.8;
  params.quality = BOKEH_QUALITY_NORMAL;
  params.component_mask = 15;
  params.focus = 1;
  params.map_white = 1;
  params.focal = 50;
  params.sensor = 36;
  params.refine = 1;
  params.boost = BOKEH_BOOST_AUTO;
  params.ease = BOKEH_EASE_AUTO;
  params.front = 1;
  params.grow = BOKEH_GROW_AUTO;
  return params;
}

bokeh_config default_config() { return {}; }

void check_config(const bokeh_config& config) {
  if (config.threads < 0) refuse("threads must be 0 or more, not ", config.threads);
  require_range("simd", config.simd, BOKEH_SIMD_BEST, BOKEH_SIMD_NEON);
}

void check_params(const bokeh_params& params) {
  require_range("radius", params.radius, 0, BOKEH_MAX_RADIUS);
  require_range("softness", params.softness, 0, 1);
  require_range("aspect", params.aspect, 0.25, 4);
  if (params.blades != 0) {
    require_range("blades, unless it is 0,", params.blades, Iris::kMinBlades, Iris::kMaxBlades);
    if (params.shape != nullptr) refuse("blades and shape both give the shape; use one of them");
  }
  if (!std::isfinite(params.rotation)) refuse("rotation must be a finite number of degrees");
  require_range("roundness", params.roundness, 0, 1);
  if (params.highlight != BOKEH_HIGHLIGHT_AUTO) {
    require_range("highlight, unless it is auto,", params.highlight, 0, 8);
  }
  if (!(params.threshold >= 0 && params.threshold < 1)) {
    refuse("threshold must be from 0 to below 1, not ", params.threshold);
  }
  require_range("transfer", params.transfer, BOKEH_TRANSFER_AUTO, BOKEH_TRANSFER_APPLELOG);
  require_range("edge", params.edge, BOKEH_EDGE_MIRROR, BOKEH_EDGE_PANORAMA);
  require_range("boost", params.boost, BOKEH_BOOST_BRIGHT, BOKEH_BOOST_AUTO);
  require_range("fringe", params.fringe, -0.25, 0.25);
  require_range("catseye", params.catseye, 0, 1.5);
  require_range("grain", params.grain, 0, 2);
  require_range("quality", params.quality, BOKEH_QUALITY_EXACT, BOKEH_QUALITY_DRAFT);
  require_range("component_mask", params.component_mask, 0, 15);
  require_range("alpha", params.alpha, BOKEH_ALPHA_NONE, BOKEH_ALPHA_PREMULTIPLIED);
  check_map_params(params);
}

void check_same_layout(const bokeh_image& source, const bokeh_image& destination) {
  const auto layout = [](const bokeh_image& image) {
    return std::tuple(image.width, image.height, image.model, image.alpha != BOKEH_ALPHA_NONE,
                      image.depth, image.half_float != 0, image.swapped != 0, image.shift,
                      image.log2_chroma_w, image.log2_chroma_h);
  };
  if (layout(source) != layout(destination))
    refuse("the destination must have the source's size and format");
  if (source.component[0].data == destination.component[0].data) {
    refuse("the destination must not be the source: the blur does not work in place");
  }
}

}  // namespace bokeh
