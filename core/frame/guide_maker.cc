#include "frame/guide_maker.h"

#include <algorithm>
#include <cmath>

#include "base/portable_math.h"

namespace bokeh {
namespace {

// The options as one of the maps takes them.
bokeh_params for_map(bokeh_params params, int kind) {
  if (params.map != BOKEH_MAP_PORTRAIT) return params;
  params.map = kind;
  const bool is_matte = kind == BOKEH_MAP_MATTE;
  if (params.map_channel == (is_matte ? BOKEH_CHANNEL_COLOURS : BOKEH_CHANNEL_ALPHA))
    params.map_channel = BOKEH_CHANNEL_AUTO;
  if (is_matte) {
    params.invert = 0;
    params.map_black = 0;
    params.map_white = 1;
  }
  return params;
}

// A depth that has been found, as the map's own values are read.
float as_value(float depth, const bokeh_params& params) {
  const double value =
      std::clamp((depth - params.map_black) / (params.map_white - params.map_black), 0.0, 1.0);
  return static_cast<float>(params.invert != 0 ? 1 - value : value);
}

// From a radius of one pixel to one of two.
Foreground foreground_of(const Focus& focus) {
  const double from = focus.sharpest + focus.sharp_within;
  const double per_pixel = std::max(1 / (focus.scale * focus.front), 1e-6 * from);
  return {static_cast<float>(from + per_pixel), static_cast<float>(from + 2 * per_pixel)};
}

}  // namespace

Guides GuideMaker::make(const bokeh_params& params, const bokeh_image& source, const Input& input,
                        MapImages images, double largest_radius) {
  std::optional<double> seconds;
  const bool finds = params.find != BOKEH_FIND_NONE;
  if (params.ease > 0 || finds) {
    seconds = shots_.watch(source);
  } else {
    shots_.forget();
  }
  std::optional<float> subject;
  if (finds) {
    const Finder::Found found = finder_.find(params, input, source.pixel_aspect, seconds);
    images = found.maps;
    if (found.subject) subject = as_value(*found.subject, params);
  }
  Guides guides;
  if (images.matte)
    guides.matte = mattes_.prepare(*images.matte, for_map(params, BOKEH_MAP_MATTE), source);
  if (!images.depth) return guides;

  // A portrait's only fine edge is the matte's.
  const Map depth = depths_.prepare(*images.depth, for_map(params, BOKEH_MAP_DEPTH), source,
                                    guides.matte ? 1 : 0);
  SubjectRemover::Result parts = {depth, subject};
  if (guides.matte && !finds) {
    parts = remover_.remove(*guides.matte, depth,
                            std::min(1.0 * source.width / images.depth->width,
                                     1.0 * source.height / images.depth->height));
  }
  const std::optional<float> found =
      eased(pick_focus(params, source, depth, parts.subject), params.ease, seconds);
  guides.focus = with_front(focus_for(params, source, depth, found, largest_radius), params.front);

  // What is shown is to be used again, so it keeps its subject.
  const bool is_shown = params.show == BOKEH_SHOW_DEPTH;
  guides.depth = is_shown ? depth : parts.behind;
  constexpr double kLeastForeground = 1;  // pixels of radius
  if (!is_shown && params.grow != 0 && guides.focus.in_front > kLeastForeground)
    guides.depth = grower_.grow(*guides.depth, params.grow, foreground_of(guides.focus));
  return guides;
}

// The value in focus, unless an option gives it.
std::optional<float> GuideMaker::pick_focus(const bokeh_params& params, const bokeh_image& source,
                                            const Map& depth, std::optional<float> subject) {
  if (params.distance != 0) return {};
  if (params.autofocus != 0) return depths_.value_at(depth, params.focus_x, params.focus_y);
  if (params.map == BOKEH_MAP_DEPTH ||
      (params.map == BOKEH_MAP_PORTRAIT && params.fixed_focus != 0))
    return {};
  return subject ? subject : depths_.value_at(depth, source.width / 2.0, source.height / 2.0);
}

std::optional<float> GuideMaker::eased(std::optional<float> picked, double ease,
                                       std::optional<double> seconds) {
  constexpr double kSettled = 50;  // times the ease
  if (ease > 0 && picked && eased_ && seconds)
    *picked += (*eased_ - *picked) *
               static_cast<float>(portable_exp(-std::min(*seconds / ease, kSettled)));
  return eased_ = picked;
}

Focus GuideMaker::focus_for(const bokeh_params& params, const bokeh_image& source, const Map& depth,
                            std::optional<float> found, double largest_radius) {
  if (params.map != BOKEH_MAP_DISTANCE) return focus_by_depth(params, found);
  const Focus focus = focus_by_distance(params, found, source.width * source.pixel_aspect);
  if (params.fstop == 0) return focus;
  const Focus lens = as_thin_lens(focus, depths_.nearest(depth), largest_radius);
  if (largest_radius < BOKEH_MAX_RADIUS && std::max(lens.in_front, lens.behind) >= largest_radius) {
    log_.warn_once(Warning::capped_radius, "with quality=exact and this shape, the lens's blur ",
                   "is capped at a radius of ", largest_radius,
                   ". quality=normal has no such cap.");
  }
  return lens;
}

Guides GuideMaker::fitted(Guides guides, const Plane& plane) {
  if (guides.matte) guides.matte = mattes_.fitted(*guides.matte, plane);
  if (guides.depth) guides.depth = depths_.fitted(*guides.depth, plane);
  return guides;
}

}  // namespace bokeh
