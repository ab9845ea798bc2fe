// The heuristics that decide how to read a map's image, and the warnings about likely mistakes.
#include "maps/interpreter.h"

#include <algorithm>
#include <cmath>

#include "maps/palette.h"
#include "maps/tuning.h"
#include "picture/colour_reading.h"

namespace bokeh {
namespace {

using namespace map_tuning;

// Returns the level that conversion to RGB may leave in an empty channel, as a fraction of the
// channel that is in use.
float noise_in(const bokeh_image& map) { return map.model == BOKEH_MODEL_YUV ? kYuvCrosstalk : 0; }

}  // namespace

Meaning Interpreter::interpret(const bokeh_image& map, const bokeh_params& params) {
  const int asked = params.map_channel;
  if (asked == BOKEH_CHANNEL_ALPHA) return {Meaning::kAlpha};
  if (params.map == BOKEH_MAP_DISTANCE)
    return asked == BOKEH_CHANNEL_AUTO ? read_distances(map) : Meaning{};
  survey_.look_at(map);
  if (asked == BOKEH_CHANNEL_COLOURS) return read_colours(map, params);
  if (asked == BOKEH_CHANNEL_AUTO) {
    const bool is_matte = params.map == BOKEH_MAP_MATTE;
    if (!survey_.is_opaque()) {
      if (survey_.has_colour_or_is_flat()) return {Meaning::kAlpha};
      if (is_matte && !survey_.alpha_is_brightness()) {
        log_.warn_once(Warning::unused_alpha,
                       "the matte is grey, so its brightness is used and not its alpha. For a "
                       "cut-out use map_channel=alpha; map_channel=luma silences this.");
      }
    }
    if (is_matte && survey_.subject_has_colour()) return read_coloured_matte(map);
    if (!survey_.distinct_colours().empty()) return read_colours(map, params);
  }
  check_brightness(params);
  return {};
}

// Chooses the reading for a distance map: the only non-zero channel of an RGB image, if there is
// just one, and otherwise the brightness.
Meaning Interpreter::read_distances(const bokeh_image& map) {
  if (map.model == BOKEH_MODEL_GREY) return {};
  survey_.look_at(map);
  const std::optional<int> colour = only_colour(survey_.pixels(), 0);
  if (colour && map.model == BOKEH_MODEL_RGB) return {Meaning::kOneColour, *colour};
  if (!survey_.distinct_colours().empty()) {
    log_.warn_once(Warning::colourful_map,
                   "the distance map's channels differ, and their brightness is used. Pick the "
                   "one with the distances by extractplanes, or use map=depth for false colour; "
                   "map_channel=luma silences this.");
  }
  return {};
}

// Chooses the reading for a matte whose subject is not grey: one colour channel, or the flat labels
// of a segmentation mask. If it is neither, this uses the brightness and warns with a guess at what
// the image really is.
Meaning Interpreter::read_coloured_matte(const bokeh_image& map) {
  const Palette palette = palette_of(survey_.lit());
  const float black = 1 - survey_.share_lit();
  const auto [red, green, blue] = palette.commonest;
  const bool has_backdrop = kBackdropOneIn * palette.commonest_count > std::ssize(survey_.pixels());
  const bool is_screen =
      has_backdrop &&
      std::max(green, blue) > kScreenDominance * std::max(red, std::min(green, blue));
  const bool is_on_black = black >= kLeastBlack;
  const bool has_labels = is_on_black ? palette.labelled >= kLeastLabelled
                                      : palette.labelled > kLeastLabelledWithoutBlack && !is_screen;
  // A matte in one primary colour at full strength may have soft edges. Read it as that channel,
  // because reading it as labels would threshold them.
  const std::optional<int> colour = only_colour(survey_.lit(), noise_in(map));
  if (colour && (is_on_black || !is_screen) && (!has_labels || palette.dimmest > kNearlyFull))
    return {Meaning::kOneColour, *colour};
  if (has_labels) {
    const float highest =
        map.model == BOKEH_MODEL_YUV ? kMostYuvLabelThreshold : kMostLabelThreshold;
    return {Meaning::kLabels, 0, std::min(palette.dimmest / 2, highest)};
  }
  if (!log_.would_warn(Warning::colourful_map) || survey_.distinct_colours().empty()) return {};

  const bool is_on_white = has_backdrop && std::min({red, green, blue}) > kNearlyFull;
  const char* cause =
      fit_colour_scale(survey_.distinct_colours()).is_close
          ? "depth in false colour, which needs map=depth"
      : is_screen ? "a green or blue screen. Put chromakey before the map's input, and use "
                    "map_channel=alpha"
      : is_on_white || black > kLeastBlackInCutOut
          ? "a cut-out that has lost its alpha. Save it with alpha, as PNG or WebM, or save its "
            "mask"
          : "an ordinary picture. The video must be the first input, and the matte the second";
  log_.warn_once(Warning::colourful_map, "the matte is colourful, and looks like ", cause,
                 ". Its brightness is used; map_channel=luma silences this.");
  return {};
}

// Chooses the reading for a map that may be in false colour. Unless map_channel=colours forces a
// scale, a map that fits none is read by its only colour channel, or else by its brightness.
Meaning Interpreter::read_colours(const bokeh_image& map, const bokeh_params& params) {
  ScaleFit fit = fit_colour_scale(survey_.distinct_colours());
  int matrix = map.matrix;
  // Tools write untagged video with either the BT.601 or the BT.709 matrix, whatever its size. Try
  // the other one too, and keep the better fit.
  if (const ColourReading reading = read_colour(map, BOKEH_TRANSFER_LINEAR);
      reading.guessed_matrix) {
    bokeh_image other = map;
    other.matrix = other_likely_matrix(reading.matrix);
    survey_.look_at(other);
    if (const ScaleFit second = fit_colour_scale(survey_.distinct_colours());
        second.error < fit.error) {
      fit = second;
      matrix = other.matrix;
    }
  }
  const bool is_asked_for = params.map_channel == BOKEH_CHANNEL_COLOURS;
  if (!fit.is_close && !is_asked_for) {
    if (const auto colour = only_colour(survey_.pixels(), noise_in(map)))
      return {Meaning::kOneColour, *colour};
  }
  if (!fit.is_close && !survey_.distinct_colours().empty()) {
    log_.warn_once(Warning::colourful_map,
                   "the map is colourful, but on no known colour scale; using ",
                   is_asked_for ? name_of_scale(fit.scale) : "its brightness",
                   ". Have the model write grey, or choose with map_channel.");
  }
  if (!fit.is_close && !is_asked_for) return {};
  return {Meaning::kColourScale, fit.scale, 0, matrix};
}

// Warns if the map is nearly but not entirely black, or if a depth map goes far above white. Both
// suggest that its numbers are on a different scale from the one that the options say.
void Interpreter::check_brightness(const bokeh_params& params) {
  const auto number_at = [&](double value) {
    return static_cast<float>(params.map_black + value * (params.map_white - params.map_black));
  };
  if (log_.would_warn(Warning::dark_map)) {
    const bool is_matte = params.map == BOKEH_MAP_MATTE;
    const float most = survey_.brightest(number_at(kNearlyBlack));
    if (most > number_at(0) && most < number_at(kNearlyBlack)) {
      log_.warn_once(
          Warning::dark_map, is_matte ? "the matte" : "the depth map",
          " is nearly all black: its brightest value is ", most, " of 1. ",
          is_matte ? "For a mask of 0 and 1 in 8 bits, use map_white=1/255, or in a portrait put "
                     "format=gray,lut=c0=255*val before its input."
                   : "Set map_white to about that, or for millimetres use map=distance.");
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
  const double own = 1.0 * map.width / map.height;
  const double wanted = 1.0 * frame.width / frame.height;
  const auto is_about = [](double ratio, RatioRange range) {
    return ratio > range.low && ratio < range.high;
  };
  if (std::min(map.width, map.height) <= kGradientThickness || map.width == map.height ||
      is_about(own / wanted, kSameStoredShape) ||
      is_about(own * map.pixel_aspect / (wanted * frame.pixel_aspect), kSameDisplayedShape)) {
    return;
  }
  const char* cause =
      is_about(own * wanted, kRotatedShape)   ? "turned a quarter. Put transpose"
      : is_about(own / wanted, kDoubledShape) ? "like two pictures side by side. Put crop"
      : is_about(wanted / own, kDoubledShape) ? "like one picture above another. Put crop"
                                              : nullptr;
  if (cause == nullptr) return;
  log_.warn_once(Warning::map_shape, "the map is ", map.width, "x", map.height, " and the frame ",
                 frame.width, "x", frame.height, ", so the map looks ", cause,
                 " before the map's input.");
}

}  // namespace bokeh
