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

// Gives what is auto its value. Highlights depend on the format too, and are left for later.
bokeh_params resolved(bokeh_params params, const bokeh_image& source) {
  constexpr double kEaseOfFound = 0.3;
  constexpr double kTightnessOfFound =
      1.0 / 400;  // of the longer side: about a depth model's pixel
  const bool finds = params.find != BOKEH_FIND_NONE;
  params.map = map_kind(params);
  if (params.boost == BOKEH_BOOST_AUTO)
    params.boost =
        finds || params.map == BOKEH_MAP_PORTRAIT ? BOKEH_BOOST_SPOTS : BOKEH_BOOST_BRIGHT;
  if (params.ease == BOKEH_EASE_AUTO) params.ease = finds ? kEaseOfFound : 0;
  if (params.grow == BOKEH_GROW_AUTO)
    params.grow = params.find == BOKEH_FIND_DEPTH
                      ? kTightnessOfFound * std::max(source.width, source.height)
                      : 0;
  if (params.show != BOKEH_SHOW_PICTURE) {
    params.highlight = 0;
    params.component_mask = 15;
    if (params.transfer == BOKEH_TRANSFER_NONE) params.transfer = BOKEH_TRANSFER_AUTO;
  }
  return params;
}

}  // namespace

Engine::Engine(const bokeh_config& config)
    : target_(choose_target(config.simd)),
      log_(config),
      scheduler_(config.threads),
      guides_(target_, scheduler_, log_),
      lamps_(target_, scheduler_),
      spots_(target_, scheduler_),
      uniform_(target_, scheduler_, lens_),
      matte_(target_, scheduler_, lens_),
      depth_(target_, scheduler_, lens_),
      draft_(target_, scheduler_, lens_),
      portrait_(target_, scheduler_, lens_),
      show_(target_, scheduler_) {}

void Engine::process(const bokeh_params& asked, const Look& look, const bokeh_image& source,
                     const MapImages& maps, const bokeh_image& destination) {
  params_ = resolved(asked, source);
  const ColourReading reading = read_colour(source, params_.transfer);
  report(reading);
  const FloatMode mode;
  bokeh_image as_read = tagged(source, reading);
  as_read.pixel_aspect = std::clamp(as_read.pixel_aspect, 1 / kMostPixelAspect, kMostPixelAspect);
  params_ = allowed(params_, look, as_read.pixel_aspect, maps);
  const bokeh_params& params = params_;
  const Picture picture = picture_of(as_read);
  if (picture.has_alpha && params.alpha != BOKEH_ALPHA_NONE) as_read.alpha = params.alpha;

  interlaced_ = as_read.interlaced != 0 && picture.has_two_fields();
  Part frame = {
      .input = {picture, light_params(target_, as_read, params), static_cast<Edge>(params.edge)},
      .guides = guides_.make(params, as_read, as_seen(source, as_read), maps,
                             largest_radius(params, look, as_read.pixel_aspect)),
      .blur = {},
      .output = {picture_of(tagged(destination, reading))}};
  const Focus& focus = frame.guides.focus;
  const double radius = has_depth(params) ? focus.radius : params.radius;
  const double widest = has_depth(params) ? std::max(radius, focus.in_front) : radius;
  const bool is_blurred = params.show == BOKEH_SHOW_PICTURE;

  const int meaningful =
      (1 << picture.colours) - 1 + (picture.has_alpha ? 1 << Picture::kAlpha : 0);
  frame.output.plane_mask =
      is_blurred && widest < kLeastRadius ? 0 : params.component_mask & meaningful;
  frame.output.source_share = static_cast<float>(std::max(0.0, 1 - widest / kFadeInRadius));
  for (int i = 0; i < 4; ++i) {
    if ((frame.output.plane_mask & (1 << i)) == 0)
      picture.planes[i].copy_to(frame.output.picture.planes[i]);
  }
  if (frame.output.plane_mask == 0) return;
  if (!is_blurred) {
    // A saved map will be read by its tags, whatever range a log curve has.
    if (params.show != BOKEH_SHOW_FOCUS) {
      bokeh_image as_tagged = destination;
      as_tagged.range = read_colour(source, BOKEH_TRANSFER_AUTO).range;
      frame.output.picture = picture_of(as_tagged);
    }
    show(frame, as_read.model == BOKEH_MODEL_YUV);
    return;
  }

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
                             const MapImages& maps) {
  bokeh_params params = asked;
  const bool is_of_matte = maps.matte && (!maps.depth || asked.map_channel == BOKEH_CHANNEL_ALPHA);
  const bokeh_image* map = is_of_matte ? &*maps.matte : maps.depth ? &*maps.depth : nullptr;
  const std::string objection = fit(params, look, pixel_aspect, map);
  if (objection.empty()) return params;
  if (bokeh_params checked = asked; !fit(checked, look, 1, map).empty()) refuse(objection);
  log_.warn_once(Warning::capped_radius, objection, ". Using ", params.radius, ".");
  return params;
}

// A model needs colours and a curve, even where code values are to be blurred.
Input Engine::as_seen(const bokeh_image& source, const bokeh_image& as_read) const {
  const bool has_curve = params_.transfer != BOKEH_TRANSFER_NONE;
  const bokeh_image image =
      has_curve ? as_read : tagged(source, read_colour(source, BOKEH_TRANSFER_AUTO));
  return {picture_of(image), light_params(target_, image, {})};
}

void Engine::report(const ColourReading& reading) {
  if (!log_.is_heard() || reading == reported_) return;
  if (reading.odd_matrix >= 0) log_.warn_once(Warning::odd_matrix, describe_odd_matrix(reading));
  if (reading.odd_transfer >= 0)
    log_.warn_once(Warning::odd_transfer, describe_odd_transfer(reading));
  log_.note(describe(reading));
  reported_ = reading;
}

void Engine::show(const Part& frame, bool is_yuv) {
  const auto& [matte, depth, focus] = frame.guides;
  if (params_.show == BOKEH_SHOW_FOCUS) {
    show_.show_focus(frame.input, matte ? &*matte : nullptr, depth ? &*depth : nullptr, focus,
                     frame.output);
  } else if (const std::optional<Map>& map = params_.show == BOKEH_SHOW_MATTE ? matte : depth) {
    const double gain = params_.map == BOKEH_MAP_DISTANCE ? 0.5 / focus.sharpest : 1;
    show_.show_map(*map, static_cast<float>(gain), is_yuv, frame.output);
  }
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
      plane.guides = guides_.fitted(frame.guides, plane.input.picture.planes[0]);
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
    for (std::optional<Map>* map : {&field.guides.matte, &field.guides.depth}) {
      if (*map) *map = (*map)->field(parity);
    }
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
  if (part.input.light.lamp_gain > 0) {
    lamps_.find(part.input, part.blur.field.aspect);
    if (part.input.light.has_spots) spots_.find(part.input, params_.threshold);
  }

  const auto& [matte, depth, focus] = part.guides;
  if (matte && depth) {
    portrait_.run(part.input, *matte, *depth, focus, part.blur, part.output);
  } else if (depth && part.blur.quality == Quality::draft) {
    draft_.run(part.input, *depth, focus, part.blur, part.output);
  } else if (depth) {
    depth_.run(part.input, *depth, focus, part.blur, part.output);
  } else if (matte) {
    matte_.run(part.input, *matte, part.blur, part.output);
  } else {
    uniform_.run(part.input, part.blur, part.output);
  }
}

}  // namespace bokeh
