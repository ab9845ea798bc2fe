#include "frame/engine.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/float_mode.h"
#include "frame/limits.h"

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

}  // namespace

Engine::Engine(const bokeh_config& config)
    : target_(choose_target(config.simd)),
      log_(config),
      scheduler_(config.threads),
      maps_(target_, scheduler_, log_),
      lamps_(target_, scheduler_),
      uniform_(target_, scheduler_, lens_),
      matte_(target_, scheduler_, lens_),
      depth_(target_, scheduler_, lens_),
      draft_(target_, scheduler_, lens_) {}

void Engine::process(const bokeh_params& asked, const Look& look, const bokeh_image& source,
                     const bokeh_image& map, const bokeh_image& destination) {
  const ColourReading reading = read_colour(source, asked.transfer);
  report(reading);
  const FloatMode mode;
  bokeh_image as_read = tagged(source, reading);
  as_read.pixel_aspect = std::clamp(as_read.pixel_aspect, 1 / kMostPixelAspect, kMostPixelAspect);
  params_ = allowed(asked, look, as_read.pixel_aspect, map);
  const bokeh_params& params = params_;
  const Picture picture = picture_of(as_read);
  if (picture.has_alpha && params.alpha != BOKEH_ALPHA_NONE) as_read.alpha = params.alpha;

  interlaced_ = as_read.interlaced != 0 && picture.has_two_fields();
  Part frame = {
      .input = {picture, light_params(target_, as_read, params), static_cast<Edge>(params.edge)},
      .map = params_.map != BOKEH_MAP_NONE ? maps_.prepare(map, params, as_read) : Map{},
      .blur = {},
      .output = {picture_of(tagged(destination, reading))}};
  if (has_depth(params_)) focus_ = find_focus(look, as_read, frame.map);
  const double radius = has_depth(params_) ? focus_.radius : params.radius;
  const double widest = has_depth(params_) ? std::max(radius, focus_.in_front) : radius;

  const int meaningful =
      (1 << picture.colours) - 1 + (picture.has_alpha ? 1 << Picture::kAlpha : 0);
  frame.output.plane_mask = widest < kLeastRadius ? 0 : params.component_mask & meaningful;
  frame.output.source_share = static_cast<float>(std::max(0.0, 1 - widest / kFadeInRadius));
  for (int i = 0; i < 4; ++i) {
    if ((frame.output.plane_mask & (1 << i)) == 0)
      picture.planes[i].copy_to(frame.output.picture.planes[i]);
  }
  if (frame.output.plane_mask == 0) return;

  lens_.set(look);
  frame.blur = {.radius = {radius * params.aspect / as_read.pixel_aspect, radius},
                .field = {{1.0 * picture.width(), 1.0 * picture.height()},
                          as_read.pixel_aspect * picture.width() / picture.height()},
                .fringe = frame.input.light.colours == 3 ? params.fringe : 0,
                .quality = static_cast<Quality>(params.quality),
                .colour = colour_detail(frame.input),
                .last_channel = params_.map == BOKEH_MAP_MATTE || frame.input.light.has_alpha
                                    ? LastChannel::weight
                                    : LastChannel::light};
  if (params.transfer == BOKEH_TRANSFER_NONE) {
    run_each_plane(frame, as_read.model == BOKEH_MODEL_YUV);
  } else {
    run_fields(frame);
  }
}

// What bokeh_params_check() would have passed is not refused here, however odd the pixels are.
bokeh_params Engine::allowed(const bokeh_params& asked, const Look& look, double pixel_aspect,
                             const bokeh_image& map) {
  bokeh_params params = asked;
  const std::string objection = fit(params, look, pixel_aspect, &map);
  if (objection.empty()) return params;
  if (bokeh_params checked = asked; !fit(checked, look, 1, &map).empty()) refuse(objection);
  log_.warn_once(Warning::capped_radius, objection, ". Using ", params.radius, ".");
  return params;
}

void Engine::report(const ColourReading& reading) {
  if (!log_.is_heard() || reading == reported_) return;
  if (reading.odd_matrix >= 0) log_.warn_once(Warning::odd_matrix, describe_odd_matrix(reading));
  if (reading.odd_transfer >= 0)
    log_.warn_once(Warning::odd_transfer, describe_odd_transfer(reading));
  log_.note(describe(reading));
  reported_ = reading;
}

Focus Engine::find_focus(const Look& look, const bokeh_image& source, const Map& map) {
  const bokeh_params& params = params_;
  std::optional<float> found;
  if (params.autofocus != 0) found = maps_.value_at(map, params.focus_x, params.focus_y);
  if (params.map == BOKEH_MAP_DEPTH) return focus_by_depth(params, found);
  if (params.distance != 0) {
    found.reset();
  } else if (!found) {
    found = maps_.value_at(map, source.width / 2.0, source.height / 2.0);
  }
  const Focus focus = focus_by_distance(params, found, source.width * source.pixel_aspect);
  if (params.fstop == 0) return focus;
  const double largest = largest_radius(params, look, source.pixel_aspect);
  const Focus lens = as_thin_lens(focus, maps_.nearest(map), largest);
  if (largest < BOKEH_MAX_RADIUS && std::max(lens.in_front, lens.behind) >= largest) {
    log_.warn_once(Warning::capped_radius, "with quality=exact and this shape, the lens's blur ",
                   "is capped at a radius of ", largest, ". quality=normal has no such cap.");
  }
  return lens;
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
      if (params_.map != BOKEH_MAP_NONE)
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
  const double removed = has_depth(params_) ? 1 : std::sqrt(area / (1 + area));
  noise_.measure(target_, part.input.picture, part.is_alpha ? 0 : params_.grain * removed,
                 params_.dither != 0 && !part.is_alpha, !part.input.light.is_yuv);
  part.output.noise = &noise_;
  if (part.input.light.lamp_gain > 0) lamps_.find(part.input, part.blur.field.aspect);

  if (has_depth(params_) && part.blur.quality == Quality::draft) {
    draft_.run(part.input, part.map, focus_, part.blur, part.output);
  } else if (has_depth(params_)) {
    depth_.run(part.input, part.map, focus_, part.blur, part.output);
  } else if (params_.map == BOKEH_MAP_MATTE) {
    matte_.run(part.input, part.map, part.blur, part.output);
  } else {
    uniform_.run(part.input, part.blur, part.output);
  }
}

}  // namespace bokeh
