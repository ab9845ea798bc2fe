// Takes a frame through the steps that all passes share, and chooses the pass. Start reading at
// Engine::process().
#include "api/engine.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "api/limits.h"
#include "base/float_mode.h"

namespace bokeh {
namespace {

// Converting a frame to linear light and back is not quite lossless: it softens subsampled chroma
// and clips colours outside the gamut. Below this radius in pixels, where the kernel is almost the
// identity, the result is cross-faded with the source, so that a radius animated from 0 shows no
// jump.
constexpr double kFadeInRadius = 0.5;

// Below this radius the frame is simply copied.
constexpr double kLeastRadius = 1e-9;

// The pixel aspect ratio is clamped to between the inverse of this and this, so that a nonsensical
// tag cannot ask for a huge number of taps.
constexpr double kMostPixelAspect = 16;

// Says whether colour may be blurred at a lower resolution than luminance, and if so whether the
// source's chroma is subsampled. That shortcut needs three colours and no alpha. It is not used for
// a source in linear light, which may be negative, and whose users expect a linear blur.
ColourDetail colour_detail(const Input& input) {
  if (input.light.colours != 3 || input.light.has_alpha || input.light.curve == Curve::linear)
    return ColourDetail::exact;
  return input.picture.chroma.steps() > 0 ? ColourDetail::half : ColourDetail::full;
}

// Replaces options that are set to auto with their values, except for two that depend on the frame:
// `highlight` and `grow`. If `show` asks for a map or the focus, it also overrides the options that
// would distort that picture.
bokeh_params resolved(bokeh_params params) {
  constexpr double kDefaultEase = 0.3;  // seconds
  const bool finds = params.find != BOKEH_FIND_NONE;
  params.map = map_kind(params);
  if (params.boost == BOKEH_BOOST_AUTO)
    params.boost =
        finds || params.map == BOKEH_MAP_PORTRAIT ? BOKEH_BOOST_SPOTS : BOKEH_BOOST_BRIGHT;
  if (params.ease == BOKEH_EASE_AUTO) params.ease = finds || params.track != 0 ? kDefaultEase : 0;
  if (params.show != BOKEH_SHOW_PICTURE) {
    params.highlight = 0;
    params.component_mask = 15;
    if (params.transfer == BOKEH_TRANSFER_NONE) params.transfer = BOKEH_TRANSFER_AUTO;
  }
  return params;
}

// Adapts the options to `picture`, the part of the frame inside any black bars: makes the focus
// point relative to its corner, and resolves grow=auto from its size.
bokeh_params for_picture(bokeh_params params, Rect picture) {
  // A depth model draws objects too small by about one of the model's pixels. This is that error as
  // a fraction of the picture's longer side. Raising it widens a blurred foreground further.
  constexpr double kModelOutlineError = 1.0 / 400;
  params.focus_x -= picture.columns.begin;
  params.focus_y -= picture.rows.begin;
  if (params.grow == BOKEH_GROW_AUTO) {
    const int side = std::max(picture.columns.size(), picture.rows.size());
    params.grow =
        params.find == BOKEH_FIND_DEPTH && !has_matte(params) ? kModelOutlineError * side : 0;
  }
  return params;
}

// Applies the limits of limits.h, and returns the options to use. It throws for whatever
// bokeh_params_check() refuses, and for a map_channel that the map lacks. If the blur is too large
// only because this frame's pixels are not square, it caps the radius and warns instead.
bokeh_params allowed(const bokeh_params& asked, const Look& look, double pixel_aspect,
                     const MapImages& maps, Log& log) {
  bokeh_params params = asked;
  const bool channel_is_for_matte =
      maps.matte && (!maps.depth || asked.map_channel == BOKEH_CHANNEL_ALPHA);
  const bokeh_image* map = channel_is_for_matte ? &*maps.matte
                           : maps.depth         ? &*maps.depth
                                                : nullptr;
  const std::string objection = fit(params, look, pixel_aspect, map);
  if (objection.empty()) return params;
  if (bokeh_params checked = asked; !fit(checked, look, 1, map).empty()) refuse(objection);
  log.warn_once(Warning::capped_radius, objection, ". Using ", params.radius, ".");
  return params;
}

// Logs how the frame's colour tags are interpreted, whenever that changes.
void report(const ColourReading& reading, Stream& stream) {
  Log& log = stream.log;
  if (!log.is_heard() || reading == stream.reported_reading) return;
  if (reading.odd_matrix >= 0) log.warn_once(Warning::odd_matrix, describe_odd_matrix(reading));
  if (reading.odd_transfer >= 0)
    log.warn_once(Warning::odd_transfer, describe_odd_transfer(reading));
  log.note(describe(reading));
  stream.reported_reading = reading;
}

bool shows_a_map(const bokeh_params& params) {
  return params.show == BOKEH_SHOW_MATTE || params.show == BOKEH_SHOW_DEPTH;
}

// Returns a mask with a bit for each colour plane and for alpha. A padding plane is left out.
int meaningful_planes(const Picture& picture) {
  return (1 << picture.colours) - 1 + (picture.has_alpha ? 1 << Picture::kAlpha : 0);
}

// Copies the planes that no pass will write.
void copy_other_planes(const Picture& source, const Output& output) {
  for (int i = 0; i < 4; ++i) {
    if ((output.plane_mask & (1 << i)) == 0) source.planes[i].copy_to(output.picture.planes[i]);
  }
}

}  // namespace

Engine::Engine(Target target, int threads)
    : threads_(threads),
      runner_(target, threads),
      finder_(runner_),
      guides_(runner_),
      lamps_(runner_),
      spots_(runner_),
      noise_(target),
      plain_(runner_, lens_),
      matte_(runner_, lens_),
      depth_(runner_, lens_),
      half_size_(runner_, lens_) {}

void Engine::process(Stream& stream, const bokeh_params& asked, const Look& look,
                     const bokeh_image& source, const MapImages& maps,
                     const bokeh_image& destination) {
  params_ = resolved(asked);
  memory_ = &stream.history.memory();
  const Images frame = read_tags(stream, source, destination);
  const FloatMode mode;
  params_ = allowed(params_, look, frame.source.pixel_aspect, maps, stream.log);

  const History::Step step = stream.history.advance(params_, frame.for_models);
  params_ = for_picture(params_, step.picture);
  write_bars(frame, step.picture);
  const Images images = frame.within(step.picture);

  const Maps prepared = make_maps(stream, frame, maps, step);
  const Guides guides = guides_.focus_on(
      prepared, params_, images.source, largest_radius(params_, look, images.source.pixel_aspect),
      step.seconds, memory_->director.is_waiting(), memory_->focus, stream.log);
  if (params_.show == BOKEH_SHOW_PICTURE) {
    blur(images, guides, look);
  } else {
    show(images, guides);
  }
}

// Fills in the colour tags that the source lacks, and applies the options that override tags.
Engine::Images Engine::read_tags(Stream& stream, const bokeh_image& source,
                                 const bokeh_image& destination) const {
  const ColourReading reading = read_colour(source, params_.transfer);
  const ColourReading by_tags = read_colour(source, BOKEH_TRANSFER_AUTO);
  report(reading, stream);
  Images images = {tagged(source, reading),
                   tagged(source, params_.transfer == BOKEH_TRANSFER_NONE ? by_tags : reading),
                   tagged(destination, reading)};
  images.source.pixel_aspect = images.for_models.pixel_aspect =
      std::clamp(source.pixel_aspect, 1 / kMostPixelAspect, kMostPixelAspect);
  if (picture_of(images.source).has_alpha && params_.alpha != BOKEH_ALPHA_NONE)
    images.source.alpha = params_.alpha;
  // Whoever reads a saved map will go by its range tag. So write the map in the tagged range, even
  // if a camera log curve makes the source use another.
  if (shows_a_map(params_)) images.destination.range = by_tags.range;
  return images;
}

// Copies the black bars, which are everything outside `picture`, from the source. When a map is
// being shown, it writes black there instead.
void Engine::write_bars(const Images& images, Rect picture) {
  const auto [width, height] = size_of(images.source);
  for (const Rect bar :
       {Rect{{0, width}, {0, picture.rows.begin}}, Rect{{0, width}, {picture.rows.end, height}},
        Rect{{0, picture.columns.begin}, picture.rows},
        Rect{{picture.columns.end, width}, picture.rows}}) {
    if (bar.columns.empty() || bar.rows.empty()) continue;
    const Images part = images.within(bar);
    const Picture source = picture_of(part.source);
    const Output output = {picture_of(part.destination),
                           shows_a_map(params_) ? meaningful_planes(source) : 0};
    copy_other_planes(source, output);
    if (shows_a_map(params_)) show_map(runner_, {}, 0, true, output);
  }
}

// Prepares the caller's maps, and with `find` runs the models. It then lets the Director move the
// focus point and fade the radius in params_.
Maps Engine::make_maps(Stream& stream, const Images& frame, const MapImages& given,
                       const History::Step& step) {
  const bokeh_image& source = frame.source;
  const bool finds = params_.find != BOKEH_FIND_NONE;
  Director& director = memory_->director;
  const bool is_new_point = director.notice_point(params_);
  Maps maps = finds ? guides_.prepare_beside_found(given, params_, source, step.picture, stream.log)
                    : guides_.prepare_given(given, params_, source, stream.log);
  Following person = Following::nothing;
  bool has_subject = true;
  if (watches_scene(params_)) {
    const bokeh_image seen = cropped(frame.for_models, step.picture);
    finder_.look_at({{picture_of(seen), light_params(runner_.target(), seen, {})},
                     source.pixel_aspect,
                     source.quarter_turns,
                     step.seconds},
                    finds ? stream.models.matte() : nullptr, static_cast<Quality>(params_.quality),
                    memory_->find);
  }
  if (finds) {
    const Found found =
        finder_.find(params_, stream.models, maps.matte, is_new_point, memory_->find);
    maps = guides_.prepare_found(found.maps, maps, params_, step.picture.size());
    if (given.depth) {
      if (const auto depth = finder_.depth_of_people(*maps.depth)) maps.subject_depth = depth;
    }
    person = found.person;
    has_subject = found.has_subject;
  } else if (params_.empty == BOKEH_EMPTY_KEEP) {
    has_subject = finder_.has_subject(*maps.matte);
  }

  director.aim(finder_, maps, person, params_, stream.log);
  const double strength =
      director.strength(has_subject || params_.empty != BOKEH_EMPTY_KEEP, step.seconds);
  if (params_.show == BOKEH_SHOW_PICTURE) params_.radius *= strength;
  return maps;
}

// Returns the whole frame as one Part that writes every plane in component_mask. The Part's `blur`
// is left for the caller to fill in.
Engine::Part Engine::whole_frame(const Images& images, const Guides& guides) const {
  const Picture picture = picture_of(images.source);
  return {.input = {picture, light_params(runner_.target(), images.source, params_),
                    static_cast<Edge>(params_.edge)},
          .guides = guides,
          .blur = {},
          .output = {picture_of(images.destination),
                     params_.component_mask & meaningful_planes(picture)}};
}

// Writes the matte, the depth map or the focus overlay in place of the blurred picture.
void Engine::show(const Images& images, const Guides& guides) {
  Part frame = whole_frame(images, guides);
  copy_other_planes(frame.input.picture, frame.output);
  const Maps& maps = guides.maps;
  if (params_.show == BOKEH_SHOW_FOCUS) {
    show_focus(runner_, frame.input, maps.matte, maps.blurring_depth(), guides.focus, frame.output);
    return;
  }
  // A distance map holds 1 / metres, which is scaled so that the distance in focus is mid-grey.
  const double gain = params_.map == BOKEH_MAP_DISTANCE ? 0.5 / guides.focus.sharpest : 1;
  show_map(runner_, params_.show == BOKEH_SHOW_MATTE ? maps.matte : maps.depth,
           static_cast<float>(gain), images.source.model == BOKEH_MODEL_YUV, frame.output);
}

// Builds the BlurRequest, copies the planes that are not to be blurred, and blurs the others.
void Engine::blur(const Images& images, const Guides& guides, const Look& look) {
  Part frame = whole_frame(images, guides);
  frame.input.subject_is_fading = guides.maps.subject_is_fading;
  const Picture& picture = frame.input.picture;
  const double radius = has_depth(params_) ? guides.focus.radius : params_.radius;
  const double widest = has_depth(params_) ? std::max(radius, guides.focus.in_front) : radius;
  if (widest < kLeastRadius) frame.output.plane_mask = 0;
  frame.output.source_share = static_cast<float>(std::max(0.0, 1 - widest / kFadeInRadius));
  copy_other_planes(picture, frame.output);
  if (frame.output.plane_mask == 0) return;

  lens_.set(look);
  const double pixel_aspect = images.source.pixel_aspect;
  frame.blur = {.radius = {radius * params_.aspect / pixel_aspect, radius},
                .field = {{1.0 * picture.width(), 1.0 * picture.height()},
                          pixel_aspect * picture.width() / picture.height()},
                .fringe = frame.input.light.colours == 3 ? params_.fringe : 0,
                .quality = static_cast<Quality>(params_.quality),
                .colour = colour_detail(frame.input),
                .last_channel = params_.map == BOKEH_MAP_MATTE || frame.input.light.has_alpha
                                    ? LastChannel::weight
                                    : LastChannel::light};
  interlaced_ = images.source.interlaced != 0 && picture.has_two_fields();
  if (params_.transfer == BOKEH_TRANSFER_NONE) {
    run_each_plane(frame, images.source.model == BOKEH_MODEL_YUV);
  } else {
    run_fields(frame);
  }
}

// For transfer=none: blurs the code values of each plane as a separate grey picture. Chroma and
// alpha get no highlight gain, and subsampled chroma gets a radius and maps scaled to its size.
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

// Blurs a progressive picture whole, and an interlaced one as two fields with half the vertical
// radius.
void Engine::run_fields(const Part& frame) {
  if (!interlaced_) {
    run(frame);
    return;
  }
  for (int parity = 0; parity < 2; ++parity) {
    Part field = frame;
    field.input.picture = frame.input.picture.field(parity);
    field.output.picture = frame.output.picture.field(parity);
    for (std::optional<Map>* map :
         {&field.guides.maps.matte, &field.guides.maps.blurring_depth()}) {
      if (*map) *map = (*map)->field(parity);
    }
    field.blur.radius = frame.blur.radius.scaled(1, 0.5);
    field.blur.field.size.y = field.input.picture.height();
    run(field);
  }
}

// Measures the source's grain, finds the lamps (small, clipped light sources whose brightness is to
// be boosted), and runs the pass that suits the maps.
void Engine::run(Part part) {
  // Averaging n pixels leaves about 1 / sqrt(n) of the grain's amplitude. With n = 1 + area, the
  // grain to add back is sqrt(1 - 1 / n) of the source's. With a depth map the radius varies, so
  // the full amount is measured, and the pass scales it for each pixel.
  const double area = std::numbers::pi * part.blur.radius.x * part.blur.radius.y;
  const double removed = has_depth(params_) ? 1 : std::sqrt(area / (1 + area));
  noise_.measure(part.input.picture, part.is_alpha ? 0 : params_.grain * removed,
                 params_.dither != 0 && !part.is_alpha, !part.input.light.is_yuv);
  part.output.noise = &noise_;
  if (part.input.light.lamp_gain > 0) {
    lamps_.find(part.input, part.blur.field.aspect);
    if (part.input.light.has_spots) {
      Store& spots = spots_.find(part.input, params_.threshold);
      if (params_.find != BOKEH_FIND_NONE) finder_.steady_lamps(spots, memory_->find);
    }
  }

  const auto& [maps, focus] = part.guides;
  if (maps.is_portrait() || (maps.depth && part.blur.quality == Quality::draft)) {
    half_size_.run(part.input, maps, focus, part.blur, part.output);
  } else if (maps.depth) {
    depth_.run(part.input, *maps.depth, focus, part.blur, part.output);
  } else if (maps.matte) {
    matte_.run(part.input, *maps.matte, part.blur, part.output);
  } else {
    plain_.run(part.input, part.blur, part.output);
  }
}

}  // namespace bokeh
