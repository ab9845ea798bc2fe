#include "frame/engine.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/float_mode.h"

namespace bokeh {
namespace {

// Converting a frame and back is not quite lossless: it softens subsampled chroma and clips
// colours outside the gamut. Below this radius, where the kernel is all but the identity, that
// change fades in, so that leaving radius 0 shows no jump.
constexpr double kFadeInRadius = 0.5;
constexpr double kLeastRadius = 1e-9;

// Bounds the taps of a frame with a nonsensical tag.
constexpr double kMostPixelAspect = 16;

// Linear light may be negative, and its users expect the blur to be linear too.
ColourDetail colour_detail(const Input& input) {
  if (input.light.colours != 3 || input.light.has_alpha || input.light.curve == Curve::linear)
    return ColourDetail::exact;
  return input.picture.chroma.steps() > 0 ? ColourDetail::half : ColourDetail::full;
}

bool has_layers(int map_kind) {
  return map_kind == BOKEH_MAP_DEPTH || map_kind == BOKEH_MAP_DISTANCE;
}

}  // namespace

// Every other quality samples its taps on a grid where they are few.
void check_cost(const bokeh_params& params, const Look& look, double radius, double aspect) {
  if (params.quality != BOKEH_QUALITY_EXACT) return;
  // The cells of all layers on both sides of focus, over those of the largest.
  constexpr double kLayersInCells = 6;
  double largest = largest_affordable(
      look, aspect, (has_layers(params.map) ? kLayersInCells : 1) * (params.fringe != 0 ? 3 : 1));
  if (params.map == BOKEH_MAP_DISTANCE && largest < BOKEH_MAX_RADIUS)
    largest /= Focus::kMostInFront;
  if (radius <= largest) return;
  refuse("a radius of ", radius, " with quality=exact, this ",
         params.catseye > 0   ? "catseye"
         : params.blades != 0 ? "number of blades"
                              : "shape",
         ", softness=", params.softness, " and aspect=", params.aspect,
         " would take too long and too much memory; use a radius up to ", largest,
         ", or quality=normal");
}

Engine::Engine(const bokeh_config& config)
    : target_(choose_target(config.simd)),
      log_(config),
      scheduler_(config.threads),
      maps_(target_, scheduler_, log_),
      lamps_(target_, scheduler_),
      uniform_(target_, scheduler_, lens_),
      matte_(target_, scheduler_, lens_),
      depth_(target_, scheduler_, lens_) {}

void Engine::process(const bokeh_params& params, const Look& look, const bokeh_image& source,
                     const bokeh_image& map, const bokeh_image& destination) {
  const ColourReading reading = read_colour(source, params.transfer);
  report(reading);
  const FloatMode mode;
  bokeh_image as_read = tagged(source, reading);
  as_read.pixel_aspect = std::clamp(as_read.pixel_aspect, 1 / kMostPixelAspect, kMostPixelAspect);
  const Picture picture = picture_of(as_read);
  if (picture.has_alpha && params.alpha != BOKEH_ALPHA_NONE) as_read.alpha = params.alpha;

  params_ = &params;
  map_kind_ = params.map;
  interlaced_ = as_read.interlaced != 0 && picture.has_two_fields();
  Part frame = {
      .input = {picture, light_params(target_, as_read, params), static_cast<Edge>(params.edge)},
      .map = map_kind_ != BOKEH_MAP_NONE ? maps_.prepare(map, params, as_read) : Map{},
      .blur = {},
      .output = {picture_of(tagged(destination, reading))}};
  if (has_layers(map_kind_)) focus_ = find_focus(params, as_read, frame.map);
  const double radius = has_layers(map_kind_) ? focus_.radius : params.radius;
  const double widest = has_layers(map_kind_) ? std::max(radius, focus_.in_front) : radius;

  const int meaningful =
      (1 << picture.colours) - 1 + (picture.has_alpha ? 1 << Picture::kAlpha : 0);
  frame.output.plane_mask = radius < kLeastRadius ? 0 : params.component_mask & meaningful;
  frame.output.source_share = static_cast<float>(std::max(0.0, 1 - widest / kFadeInRadius));
  for (int i = 0; i < 4; ++i) {
    if ((frame.output.plane_mask & (1 << i)) == 0)
      picture.planes[i].copy_to(frame.output.picture.planes[i]);
  }
  if (frame.output.plane_mask == 0) return;

  check_cost(params, look, radius, params.aspect / as_read.pixel_aspect);
  lens_.set(look);
  frame.blur = {.radius = {radius * params.aspect / as_read.pixel_aspect, radius},
                .field = {{1.0 * picture.width(), 1.0 * picture.height()},
                          as_read.pixel_aspect * picture.width() / picture.height()},
                .fringe = frame.input.light.colours == 3 ? params.fringe : 0,
                .quality = static_cast<Quality>(params.quality),
                .colour = colour_detail(frame.input),
                .last_channel = map_kind_ == BOKEH_MAP_MATTE || frame.input.light.has_alpha
                                    ? LastChannel::weight
                                    : LastChannel::light};
  if (params.transfer == BOKEH_TRANSFER_NONE) {
    run_each_plane(frame, as_read.model == BOKEH_MODEL_YUV);
  } else {
    run_fields(frame);
  }
}

void Engine::report(const ColourReading& reading) {
  if (!log_.is_heard() || reading == reported_) return;
  if (reading.odd_matrix >= 0) log_.warn_once(Warning::odd_matrix, describe_odd_matrix(reading));
  if (reading.odd_transfer >= 0)
    log_.warn_once(Warning::odd_transfer, describe_odd_transfer(reading));
  log_.note(describe(reading));
  reported_ = reading;
}

Focus Engine::find_focus(const bokeh_params& params, const bokeh_image& source, const Map& map) {
  std::optional<float> found;
  if (params.autofocus != 0) found = maps_.value_at(map, params.focus_x, params.focus_y);
  if (params.map == BOKEH_MAP_DEPTH) return focus_by_depth(params, found);
  if (params.distance != 0) {
    found.reset();
  } else if (!found) {
    found = maps_.value_at(map, source.width / 2.0, source.height / 2.0);
  }
  return focus_by_distance(params, found, source.width * source.pixel_aspect);
}

void Engine::run_each_plane(const Part& frame, bool is_yuv) {
  for (int i = 0; i < 4; ++i) {
    if ((frame.output.plane_mask & (1 << i)) == 0) continue;
    Part plane = frame;
    plane.input.picture = Picture::grey(frame.input.picture.planes[i]);
    plane.output.picture = Picture::grey(frame.output.picture.planes[i]);
    plane.output.plane_mask = 1;
    const bool is_chroma = is_yuv && (i == 1 || i == 2);
    if (is_chroma || i == Picture::kAlpha) plane.input.light.gain = plane.input.light.lamp_gain = 0;
    if (is_chroma) {
      const Subsampling& chroma = frame.input.picture.chroma;
      plane.blur.radius =
          frame.blur.radius.scaled(1.0 / (1 << chroma.log2_x), 1.0 / (1 << chroma.log2_y));
      if (map_kind_ != BOKEH_MAP_NONE)
        plane.map = maps_.fitted(frame.map, plane.input.picture.planes[0]);
    }
    const Plane& samples = plane.input.picture.planes[0];
    plane.blur.field.size = {1.0 * samples.width, 1.0 * samples.height};
    plane.is_alpha = i == Picture::kAlpha;
    run_fields(plane);
  }
}

void Engine::run_fields(const Part& frame) {
  if (!interlaced_) {
    run(frame);
    return;
  }
  for (int parity = 0; parity < 2; ++parity) {
    Part field = frame;
    field.input.picture = frame.input.picture.field(parity);
    field.output.picture = frame.output.picture.field(parity);
    field.map = frame.map.field(parity);
    field.blur.radius = frame.blur.radius.scaled(1, 0.5);
    field.blur.field.size.y = field.input.picture.height();
    run(field);
  }
}

void Engine::run(Part part) {
  // A blur leaves about one part in the square root of its area of the grain.
  const double area = std::numbers::pi * part.blur.radius.x * part.blur.radius.y;
  const double removed = has_layers(map_kind_) ? 1 : std::sqrt(area / (1 + area));
  noise_.measure(target_, part.input.picture, part.is_alpha ? 0 : params_->grain * removed,
                 params_->dither != 0 && !part.is_alpha, !part.input.light.is_yuv);
  part.output.noise = &noise_;
  if (part.input.light.lamp_gain > 0) lamps_.find(part.input, part.blur.field.aspect);

  if (has_layers(map_kind_)) {
    depth_.run(part.input, part.map, focus_, part.blur, part.output);
  } else if (map_kind_ == BOKEH_MAP_MATTE) {
    matte_.run(part.input, part.map, part.blur, part.output);
  } else {
    uniform_.run(part.input, part.blur, part.output);
  }
}

}  // namespace bokeh
