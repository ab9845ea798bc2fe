#include "api/options.h"

#include <cmath>
#include <string>

#include "base/error.h"
#include "base/map_kinds.h"
#include "lens/iris.h"

namespace bokeh {
namespace {

using P = bokeh_params;

// clang-format off
constexpr auto kOptions = std::to_array<Option>({
  {.name = "radius", .field = &P::radius, .initial = 16, .high = BOKEH_MAX_RADIUS, .short_name = "r"},
  {.name = "highlight", .field = &P::highlight, .initial = BOKEH_HIGHLIGHT_AUTO, .high = 8,
   .special = {{"auto", BOKEH_HIGHLIGHT_AUTO}}},
  {.name = "threshold", .field = &P::threshold, .initial = 0.8, .high = 1},
  {.name = "shape", .choices = {"disc", "classic", "smooth", "bubble", "ring", "gauss"}},
  {.name = "components", .initial = 5, .low = 1, .high = 6, .short_name = "c"},
  {.name = "kernel"},
  {.name = "softness", .field = &P::softness, .high = 1},
  {.name = "aspect", .field = &P::aspect, .initial = 1, .low = 0.25, .high = 4},
  {.name = "blades", .field = &P::blades, .low = Iris::kMinBlades, .high = Iris::kMaxBlades,
   .special = {{"0", 0}}},
  {.name = "rotation", .field = &P::rotation},
  {.name = "roundness", .field = &P::roundness, .high = 1},
  {.name = "aperture"},
  {.name = "transfer", .field = &P::transfer,
   .choices = {"auto", "bt1886", "srgb", "linear", "pq", "hlg", "none", "slog3", "vlog", "logc3", "applelog"}},
  {.name = "edge", .field = &P::edge, .choices = {"mirror", "clamp", "wrap", "panorama"}},
  {.name = "planes", .field = &P::component_mask, .initial = 15, .high = 15, .c_name = "component_mask"},
  {.name = "quality", .field = &P::quality, .initial = BOKEH_QUALITY_NORMAL,
   .choices = {"exact", "normal", "draft"}},
  {.name = "map", .field = &P::map, .choices = {"none", "matte", "depth", "distance", "portrait"}},
  {.name = "invert", .field = &P::invert},
  {.name = "focus", .field = &P::focus, .initial = 1, .high = 1},
  {.name = "range", .field = &P::range, .high = 1},
  {.name = "focus_x", .field = &P::focus_x},
  {.name = "focus_y", .field = &P::focus_y},
  {.name = "map_channel", .field = &P::map_channel, .choices = {"auto", "luma", "alpha", "colours"}},
  {.name = "map_black", .field = &P::map_black, .low = -BOKEH_FARTHEST, .high = BOKEH_FARTHEST},
  {.name = "map_white", .field = &P::map_white, .initial = 1, .low = -BOKEH_FARTHEST, .high = BOKEH_FARTHEST},
  {.name = "pair", .choices = {"time", "frame"}},
  {.name = "distance", .field = &P::distance, .high = BOKEH_FARTHEST},
  {.name = "unit", .field = &P::unit, .low = 1e-9, .high = 1e9, .special = {{"auto", 0}}},
  {.name = "fstop", .field = &P::fstop, .low = 0.01, .high = 1000, .special = {{"off", 0}}},
  {.name = "focal", .field = &P::focal, .initial = 50, .low = 1, .high = 10000},
  {.name = "sensor", .field = &P::sensor, .initial = 36, .low = 1, .high = 1000},
  {.name = "refine", .field = &P::refine, .initial = 1},
  {.name = "alpha", .field = &P::alpha, .choices = {"auto", "straight", "premultiplied"}},
  {.name = "boost", .field = &P::boost, .initial = BOKEH_BOOST_AUTO,
   .choices = {"bright", "lamps", "spots", "auto"}},
  {.name = "fringe", .field = &P::fringe, .low = -0.25, .high = 0.25},
  {.name = "catseye", .field = &P::catseye, .high = 1.5},
  {.name = "grain", .field = &P::grain, .high = 2},
  {.name = "dither", .field = &P::dither},
  {.name = "find", .field = &P::find, .choices = {"none", "person", "depth", "portrait"}},
  {.name = "matte_model", .field = &P::matte_model},
  {.name = "depth_model", .field = &P::depth_model},
  {.name = "show", .field = &P::show, .choices = {"picture", "matte", "depth", "focus"}},
  {.name = "ease", .field = &P::ease, .initial = BOKEH_EASE_AUTO, .high = 60,
   .special = {{"auto", BOKEH_EASE_AUTO}}},
  {.name = "front", .field = &P::front, .initial = 1, .high = 1},
  {.name = "grow", .field = &P::grow, .initial = BOKEH_GROW_AUTO, .low = -BOKEH_MAX_GROW, .high = BOKEH_MAX_GROW,
   .special = {{"auto", BOKEH_GROW_AUTO}}},
  {.name = "preset", .choices = {"none", "portrait", "call", "defocus"}},
  {.name = "merge", .field = &P::merge, .choices = {"add", "limit"}},
  {.name = "track", .field = &P::track},
  {.name = "empty", .field = &P::empty, .choices = {"auto", "keep"}},
});
// clang-format on

void check_range(const Option& option, double value) {
  const double high = option.choices[0].empty() ? option.high : option.choice_count() - 1;
  if (option.low == high || (value >= option.low && value <= high)) return;
  if (option.special && value == option.special->value) return;

  std::string name(option.c_name.empty() ? option.name : option.c_name);
  if (option.special) name += concat(", unless it is ", option.special->name, ",");
  require_range(name.c_str(), value, option.low, high);
}

// The rules for `find` together with `map`, and for the options that depend on what they give.
void check_sources_of_maps(const bokeh_params& params) {
  if (params.find != BOKEH_FIND_NONE && params.map == BOKEH_MAP_DISTANCE)
    refuse("find cannot be combined with map=distance; use map=depth, or find=none");
  if (finds_depth(params) && is_given_depth(params))
    refuse("find and map both give depth, and two depth maps cannot be combined; use find=person");
  if (params.merge == BOKEH_MERGE_LIMIT && !(finds_matte(params) && is_given_matte(params)))
    refuse(
        "merge=limit needs a found and a given matte, as from find=person:map=matte or "
        "find=portrait:map=matte");
  if (params.track != 0 && params.find == BOKEH_FIND_NONE && !has_depth(params))
    refuse("track needs people or depth to focus on, as from find=portrait or map=depth");
  if (params.empty == BOKEH_EMPTY_KEEP && !has_matte(params))
    refuse(
        "empty=keep needs a matte to tell whether there is a subject, as from find=portrait or "
        "map=matte");
}

// The other rules that one option's range cannot express.
void check_combinations(const bokeh_params& params) {
  if (params.blades != 0 && params.shape != nullptr)
    refuse("blades and shape both give the shape; use one of them");
  if (params.map_white - params.map_black < 1e-9) {
    refuse("map_white (", params.map_white, ") must be above map_black (", params.map_black,
           "); invert swaps black and white");
  }
  if (params.map != BOKEH_MAP_DISTANCE && (params.fstop != 0 || params.distance != 0))
    refuse(params.fstop != 0 ? "fstop" : "distance", " needs map=distance");
  if (params.map == BOKEH_MAP_DISTANCE && params.map_channel == BOKEH_CHANNEL_COLOURS)
    refuse("colours hold no distances: map_channel=colours needs map=depth");
  if (params.autofocus != 0 && (std::isnan(params.focus_x) || std::isnan(params.focus_y)))
    refuse("focus_x and focus_y must be numbers");
  if (params.show == BOKEH_SHOW_MATTE && !has_matte(params))
    refuse("show=matte needs a matte, as from find=person or map=matte");
  if (params.show == BOKEH_SHOW_DEPTH && !has_depth(params))
    refuse("show=depth needs depth, as from find=depth or map=depth");
  if (params.show == BOKEH_SHOW_FOCUS && map_kind(params) == BOKEH_MAP_NONE)
    refuse("show=focus needs map or find");
}

}  // namespace

std::span<const Option> options() { return kOptions; }

bokeh_params default_params() {
  bokeh_params params{};
  for (const Option& option : options()) {
    if (const auto* real = std::get_if<double bokeh_params::*>(&option.field))
      params.** real = option.initial;
    if (const auto* whole = std::get_if<int bokeh_params::*>(&option.field))
      params.** whole = static_cast<int>(option.initial);
  }
  return params;
}

void check_params(const bokeh_params& params) {
  if (!std::isfinite(params.rotation)) refuse("rotation must be a finite number of degrees");
  if (!(params.threshold >= 0 && params.threshold < 1))
    refuse("threshold must be from 0 to below 1, not ", params.threshold);
  for (const Option& option : options()) {
    if (const auto* real = std::get_if<double bokeh_params::*>(&option.field))
      check_range(option, params.**real);
    if (const auto* whole = std::get_if<int bokeh_params::*>(&option.field))
      check_range(option, params.**whole);
  }
  check_sources_of_maps(params);
  check_combinations(params);
}

}  // namespace bokeh
