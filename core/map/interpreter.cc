#include "map/interpreter.h"

#include <algorithm>
#include <cmath>

#include "colour/colour_reading.h"

namespace bokeh {

Meaning Interpreter::interpret(const bokeh_image& map, const bokeh_params& params) {
  const int asked = params.map_channel;
  if (asked == BOKEH_CHANNEL_ALPHA) {
    if (!picture_of(map).has_alpha) refuse("map_channel=alpha, but the map has no alpha");
    return {asked};
  }
  if (params.map == BOKEH_MAP_DISTANCE) return {};
  survey_.look_at(target_, map);
  if (asked == BOKEH_CHANNEL_COLOURS) {
    if (map.model == BOKEH_MODEL_GREY) refuse("map_channel=colours, but the map is grey");
    return read_colours(map, params);
  }
  if (asked == BOKEH_CHANNEL_AUTO) {
    if (!survey_.is_opaque() && survey_.has_colour_or_is_flat()) return {BOKEH_CHANNEL_ALPHA};
    if (!survey_.distinct_colours().empty()) {
      if (params.map == BOKEH_MAP_DEPTH) return read_colours(map, params);
      log_.warn_once(Warning::colourful_map,
                     "the matte is colourful, and only its brightness is used. The video must be "
                     "the first input; key a green screen first. map_channel=luma silences this.");
      return {};
    }
  }
  check_brightness(params);
  return {};
}

Meaning Interpreter::read_colours(const bokeh_image& map, const bokeh_params& params) {
  ScaleFit fit = fit_colour_scale(survey_.distinct_colours());
  int matrix = map.matrix;
  // Tools write untagged video with either matrix, whatever its size.
  if (const ColourReading reading = read_colour(map, BOKEH_TRANSFER_LINEAR);
      reading.guessed_matrix) {
    bokeh_image other = map;
    other.matrix = other_likely_matrix(reading.matrix);
    survey_.look_at(target_, other);
    if (const ScaleFit second = fit_colour_scale(survey_.distinct_colours());
        second.error < fit.error) {
      fit = second;
      matrix = other.matrix;
    }
  }
  const bool is_asked_for = params.map_channel == BOKEH_CHANNEL_COLOURS;
  if (!fit.is_close && !survey_.distinct_colours().empty()) {
    log_.warn_once(Warning::colourful_map,
                   "the map is colourful, but on no known colour scale; using ",
                   is_asked_for ? name_of_scale(fit.scale) : "its brightness",
                   ". Have the model write grey, or choose with map_channel.");
  }
  return {fit.is_close || is_asked_for ? BOKEH_CHANNEL_COLOURS : BOKEH_CHANNEL_LUMA, fit.scale,
          matrix};
}

void Interpreter::check_brightness(const bokeh_params& params) {
  const auto number_at = [&](double value) {
    return static_cast<float>(params.map_black + value * (params.map_white - params.map_black));
  };
  constexpr double kNearlyBlack = 0.1;
  constexpr double kFarAboveWhite = 1.5;
  if (params.map == BOKEH_MAP_MATTE && log_.would_warn(Warning::dark_matte)) {
    const float most = survey_.brightest(number_at(kNearlyBlack));
    if (most > number_at(0) && most < number_at(kNearlyBlack)) {
      log_.warn_once(Warning::dark_matte, "the matte is nearly all black: its brightest value is ",
                     most, " of 1. For a mask of 0 and 1 in 8 bits, use map_white=1/255.");
    }
  }
  if (params.map == BOKEH_MAP_DEPTH && survey_.brightest_seen() > number_at(kFarAboveWhite)) {
    log_.warn_once(Warning::metres_as_depth, "the depth map goes up to ", survey_.brightest_seen(),
                   ", and all above ", params.map_white,
                   " counts as nearest. For metres use "
                   "map=distance; else set map_white.");
  }
}

void Interpreter::check_shape(const bokeh_image& map, const bokeh_image& frame) {
  constexpr int kThinnest = 32;  // what is thinner is a gradient, made to be stretched
  const double own = 1.0 * map.width / map.height;
  const double wanted = 1.0 * frame.width / frame.height;
  const auto is_about = [](double ratio, double low, double high) {
    return ratio > low && ratio < high;
  };
  if (std::min(map.width, map.height) <= kThinnest || map.width == map.height ||
      is_about(own / wanted, 0.8, 1.25) ||
      is_about(own * map.pixel_aspect / (wanted * frame.pixel_aspect), 0.95, 1.05)) {
    return;
  }
  const char* cause =
      is_about(own * wanted, 0.92, 1.08)  ? "turned a quarter. Put transpose"
      : is_about(own / wanted, 1.85, 2.3) ? "like two pictures side by side. Put crop"
      : is_about(wanted / own, 1.85, 2.3) ? "like one picture above another. Put crop"
                                          : nullptr;
  if (cause == nullptr) return;
  log_.warn_once(Warning::map_shape, "the map is ", map.width, "x", map.height, " and the frame ",
                 frame.width, "x", frame.height, ", so the map looks ", cause,
                 " before the map's input.");
}

}  // namespace bokeh
