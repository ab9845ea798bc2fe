// Prepares a frame's maps, and chooses and eases its focus.
#include "api/guide_maker.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/portable_math.h"
#include "rows/morphology.h"

namespace bokeh {
namespace {

bokeh_params without_levels(bokeh_params params) {
  params.map_black = 0;
  params.map_white = 1;
  return params;
}

// Returns the options that apply to one map, where `kind` is BOKEH_MAP_MATTE or BOKEH_MAP_DEPTH. A
// portrait's two maps share one set of options: map_channel=alpha applies only to the matte, and
// map_channel=colours, invert, map_black and map_white only to the depth map.
bokeh_params for_map(bokeh_params params, int kind) {
  if (params.map != BOKEH_MAP_PORTRAIT) return params;
  params.map = kind;
  const bool is_matte = kind == BOKEH_MAP_MATTE;
  if (params.map_channel == (is_matte ? BOKEH_CHANNEL_COLOURS : BOKEH_CHANNEL_ALPHA))
    params.map_channel = BOKEH_CHANNEL_AUTO;
  if (is_matte) params.invert = 0;
  return is_matte ? without_levels(params) : params;
}

// Like for_map(), for a map that the caller gives while `find` is on. If it is the caller's only
// map, all the options describe it.
bokeh_params for_given_map(bokeh_params params, int kind, const MapImages& images) {
  if (!images.matte || !images.depth) params.map = kind;
  return for_map(params, kind);
}

// A portrait takes its only sharp outline from the matte, so its depth map is stored at half size.
constexpr int kHalvingsOfPortraitDepth = 1;

// Returns the two map values, in front of the focus, at which the blur radius is one pixel and two
// pixels. Between them, a surface goes from not counting as blurred foreground to counting fully.
Foreground foreground_of(const Focus& focus) {
  const double from = focus.sharpest + focus.sharp_within;
  const double per_pixel = std::max(1 / (focus.scale * focus.front), 1e-6 * from);
  return {static_cast<float>(from + per_pixel), static_cast<float>(from + 2 * per_pixel)};
}

// How many of the frame's pixels one pixel of a map spans, along the axis where that is fewer.
double pixel_size(const bokeh_image& map, const bokeh_image& frame) {
  return std::min(1.0 * frame.width / map.width, 1.0 * frame.height / map.height);
}

// Moves the focus towards memory.goal by exponential smoothing, and returns it as a map value:
//   focus = goal + (previous - goal) * exp(-seconds / ease)
// Without a goal, the option `focus` or `distance` sets the focus, and nothing is returned. With
// `track`, though, the focus also racks to and from that setting. Changes of the setting itself are
// still followed at once.
std::optional<float> ease_focus(const bokeh_params& params, double seconds, FocusMemory& memory) {
  const std::optional<float> set_before = std::exchange(memory.set, {});
  std::optional<float> goal = memory.goal;
  if (!goal && params.track != 0)
    goal = memory.set =
        static_cast<float>(params.distance != 0 ? 1 / params.distance : params.focus);
  if (params.ease > 0 && goal && memory.eased) {
    constexpr double kSettled = 50;  // time constants
    const double remaining = portable_exp(-std::min(seconds / params.ease, kSettled));
    const float goal_before = memory.set && set_before ? *set_before : *goal;
    *goal += (*memory.eased - goal_before) * static_cast<float>(remaining);
  }
  memory.eased = goal;
  // Rounding can keep the smoothing from ever reaching the setting exactly.
  constexpr float kArrived = 1e-5F;
  const bool is_at_setting = memory.set && goal && std::abs(*goal - *memory.set) < kArrived;
  return is_at_setting ? std::nullopt : goal;
}

// Crops a prepared map to an area of the frame.
Map cropped(Map map, Rect area) {
  const Size size = {Span{0, area.columns.size()}.coarser(map.halvings).size(),
                     Span{0, area.rows.size()}.coarser(map.halvings).size()};
  for (int i = 0; i < 4; ++i) {
    Plane& plane = map.picture.planes[i];
    if (i == Picture::kAlpha ? !map.picture.has_alpha : i >= map.picture.colours) continue;
    plane.data = plane.at(area.columns.begin >> map.halvings, area.rows.begin >> map.halvings);
    plane.width = size.width;
    plane.height = size.height;
  }
  return map;
}

}  // namespace

Maps GuideMaker::prepare_given(const MapImages& images, const bokeh_params& params,
                               const bokeh_image& frame, Log& log) {
  // An unchanged `serial` only promises the same map as in the context's last call. So a MapChain
  // that gets no map in this call must discard its cached one.
  const auto prepare = [&](MapChain& chain, const std::optional<bokeh_image>& image, int kind,
                           int halvings) -> std::optional<Map> {
    if (image) return chain.prepare(*image, for_map(params, kind), frame, halvings, log);
    chain.forget();
    return {};
  };
  Maps maps;
  maps.matte = prepare(mattes_, images.matte, BOKEH_MAP_MATTE, 0);
  maps.depth =
      prepare(depths_, images.depth, BOKEH_MAP_DEPTH, images.matte ? kHalvingsOfPortraitDepth : 0);
  if (images.depth) depth_pixel_ = pixel_size(*images.depth, frame);
  if (maps.matte && maps.depth) remove_subject(maps);
  return maps;
}

// Measures the subject's depth, and inpaints the depth behind it.
void GuideMaker::remove_subject(Maps& maps) {
  const SubjectRemover::Result& parts = remover_.remove(*maps.matte, *maps.depth, depth_pixel_);
  maps.behind_subject = parts.behind;
  maps.subject_depth = parts.subject;
}

Maps GuideMaker::prepare_beside_found(MapImages images, const bokeh_params& params,
                                      const bokeh_image& frame, Rect picture, Log& log) {
  const auto prepare = [&](MapChain& chain, bokeh_image& image, const bokeh_params& options,
                           int halvings) {
    image.serial = 0;  // streams that use `find` share their engines, and so these caches
    return cropped(chain.prepare(image, options, frame, halvings, log), picture);
  };
  Maps maps;
  if (images.matte) {
    // `grow` is applied later, to the merged matte. So is `invert`, except in a portrait.
    bokeh_params options = for_given_map(params, BOKEH_MAP_MATTE, images);
    if (finds_matte(params)) options.grow = 0;
    if (!has_depth(params)) options.invert = 0;
    maps.matte = prepare(finds_matte(params) ? merged_mattes_ : mattes_, *images.matte, options, 0);
  }
  if (images.depth) {
    maps.depth = prepare(depths_, *images.depth, for_given_map(params, BOKEH_MAP_DEPTH, images),
                         kHalvingsOfPortraitDepth);
    depth_pixel_ = pixel_size(*images.depth, frame);
  }
  return maps;
}

Maps GuideMaker::prepare_found(Maps found, const Maps& given, const bokeh_params& params,
                               Size frame) {
  bokeh_params of_depth = for_map(params, BOKEH_MAP_DEPTH);
  bokeh_params of_matte = for_map(params, BOKEH_MAP_MATTE);
  if (given.matte) {
    // The levels have been applied to the given matte already, and in a portrait so has `invert`.
    // Do not apply those options to the found maps too.
    of_matte = without_levels(of_matte);
    of_depth = without_levels(of_depth);
    of_depth.invert = 0;
  }
  found.matte = found.matte ? mattes_.prepare(*found.matte, of_matte, frame, 0) : given.matte;
  if (given.depth) {
    found.depth = given.depth;
    remove_subject(found);
    return found;
  }
  if (!found.depth) return found;

  // Only the depth map that sets the radii, or that is shown, is worth upsampling. A portrait's
  // other depth map is read at one point at most, for the focus.
  const Levels levels = levels_of(of_depth);
  found.depth->levels = levels;
  if (found.is_portrait()) found.behind_subject->levels = levels;
  if (found.subject_depth) found.subject_depth = levels.applied_to(*found.subject_depth);
  Map& used = params.show == BOKEH_SHOW_DEPTH ? *found.depth : *found.blurring_depth();
  used = depths_.prepare(used, of_depth, frame, found.matte ? kHalvingsOfPortraitDepth : 0);
  return found;
}

Guides GuideMaker::focus_on(Maps maps, const bokeh_params& params, const bokeh_image& frame,
                            double largest_radius, double seconds, bool keeps_goal,
                            FocusMemory& memory, Log& log) {
  if (!maps.depth) return {maps, {}};
  if (!keeps_goal) memory.goal = pick_focus(maps, params, size_of(frame));
  const std::optional<float> picked = ease_focus(params, seconds, memory);
  const Focus focus =
      with_front(focus_for(params, frame, *maps.depth, picked, largest_radius, log), params.front);

  // With show=depth the foreground is not dilated. That output is meant to be saved and given back
  // as a map, and would then be dilated twice.
  constexpr double kLeastForeground = 1;  // pixels of radius
  if (params.show != BOKEH_SHOW_DEPTH && params.grow != 0 && focus.in_front > kLeastForeground)
    maps.blurring_depth() = with_grown_foreground(*maps.blurring_depth(), params.grow, focus);
  return {maps, focus};
}

// Dilates the blurred foreground of a depth map by `pixels`, or erodes it if that is negative. A
// depth model draws objects slightly too small, and the rim that it leaves out of a blurred
// foreground would stay as a sharp ghost around it.
Map GuideMaker::with_grown_foreground(const Map& depth, double pixels, const Focus& focus) {
  return grown_.fill(runner_, depth.area(), MapStore::Precision::floats, [&](Graph& graph) {
    const Port own = read_map(graph, depth, Edge::clamp);
    return graph.apply(&MapOps::choose_foreground, foreground_of(focus), 1,
                       {.grown = dilate_by_disc(graph, own, pixels), .own = own});
  });
}

// Returns the map value to focus on: the one at the autofocus point, or else the subject's depth,
// or else the one at the frame's centre. Returns nothing if the option `focus` or `distance` sets
// the focus.
std::optional<float> GuideMaker::pick_focus(const Maps& maps, const bokeh_params& params,
                                            Size frame) {
  if (params.distance != 0 && (params.track == 0 || params.autofocus == 0)) return {};
  if (params.autofocus != 0) return depths_.value_at(*maps.depth, params.focus_x, params.focus_y);
  if (params.map == BOKEH_MAP_DEPTH || (maps.is_portrait() && params.fixed_focus != 0)) return {};
  if (maps.subject_depth) return maps.subject_depth;
  return depths_.value_at(*maps.depth, frame.width / 2.0, frame.height / 2.0);
}

// Returns the conversion from map values to radii, for a relative depth map, a distance map, or a
// distance map seen through a thin lens (`fstop`). `picked` is pick_focus()'s result, after easing.
Focus GuideMaker::focus_for(const bokeh_params& params, const bokeh_image& frame, const Map& depth,
                            std::optional<float> picked, double largest_radius, Log& log) {
  if (params.map != BOKEH_MAP_DISTANCE) return focus_by_depth(params, picked);
  const Focus focus = focus_by_distance(params, picked, frame.width * frame.pixel_aspect);
  if (params.fstop == 0) return focus;
  const Focus lens = as_thin_lens(focus, depths_.nearest(depth), largest_radius);
  if (largest_radius < BOKEH_MAX_RADIUS && std::max(lens.in_front, lens.behind) >= largest_radius) {
    log.warn_once(Warning::capped_radius, "with quality=exact and this shape, the lens's blur ",
                  "is capped at a radius of ", largest_radius, ". quality=normal has no such cap.");
  }
  return lens;
}

Guides GuideMaker::fitted(Guides guides, const Plane& plane) {
  if (std::optional<Map>& matte = guides.maps.matte) matte = mattes_.fitted(*matte, plane);
  if (std::optional<Map>& depth = guides.maps.blurring_depth())
    depth = depths_.fitted(*depth, plane);
  return guides;
}

}  // namespace bokeh
