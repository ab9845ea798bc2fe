#include "frame/engine.h"

#include <algorithm>
#include <utility>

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
ColourDetail colour_detail(const Job& job) {
  if (job.input.light.colours != 3 || job.input.light.has_alpha ||
      job.input.light.curve == Curve::linear)
    return ColourDetail::exact;
  return job.input.picture.chroma.steps() > 0 ? ColourDetail::half : ColourDetail::full;
}

}  // namespace

Engine::Engine(const bokeh_config& config)
    : config_(config),
      target_(choose_target(config.simd)),
      scheduler_(config.threads),
      uniform_(target_, scheduler_, lens_),
      matte_(target_, scheduler_, lens_) {}

void Engine::process(const bokeh_params& params, const Look& look, const bokeh_image& source,
                     const bokeh_image& map, const bokeh_image& destination) {
  const ColourReading reading = read_colour(source, params.transfer);
  report(reading);
  const FloatMode mode;
  const bokeh_image image = tagged(source, reading);

  Job job;
  job.input.picture = picture_of(image);
  job.output.picture = picture_of(tagged(destination, reading));
  const int meaningful = (1 << job.input.picture.colours) - 1 +
                         (job.input.picture.has_alpha ? 1 << Picture::kAlpha : 0);
  job.output.plane_mask = params.radius < kLeastRadius ? 0 : params.component_mask & meaningful;
  for (int i = 0; i < 4; ++i) {
    if ((job.output.plane_mask & (1 << i)) == 0)
      job.input.picture.planes[i].copy_to(job.output.picture.planes[i]);
  }
  if (job.output.plane_mask == 0) return;

  lens_.set(look);
  job.input.light = light_params(target_, image, params);
  job.input.edge = static_cast<Edge>(params.edge);
  job.output.source_share = static_cast<float>(std::max(0.0, 1 - params.radius / kFadeInRadius));
  job.focus.radius = params.radius;
  const double pixel_aspect =
      std::clamp(image.pixel_aspect, 1 / kMostPixelAspect, kMostPixelAspect);
  job.blur = {.radius = {params.radius * params.aspect / pixel_aspect, params.radius},
              .quality = static_cast<Quality>(params.quality),
              .colour = colour_detail(job),
              .has_weight = job.input.light.has_alpha || params.map == BOKEH_MAP_MATTE};
  if (params.map != BOKEH_MAP_NONE) set_map(params, map, job);

  const bool interlaced = image.interlaced != 0 && job.input.picture.has_two_fields();
  if (params.transfer == BOKEH_TRANSFER_NONE) {
    run_each_plane(job, params.map, image.model == BOKEH_MODEL_YUV, interlaced);
  } else {
    run_fields(job, params.map, interlaced);
  }
}

void Engine::report(const ColourReading& reading) {
  if (config_.log == nullptr || reading == reported_) return;
  const auto log = [&](int level, const std::string& text) {
    config_.log(config_.opaque, level, text.c_str());
  };
  if (reading.odd_matrix >= 0 && !std::exchange(warned_of_matrix_, true)) {
    log(BOKEH_LOG_WARNING, describe_odd_matrix(reading));
  }
  if (reading.odd_transfer >= 0 && !std::exchange(warned_of_transfer_, true)) {
    log(BOKEH_LOG_WARNING, describe_odd_transfer(reading));
  }
  log(BOKEH_LOG_VERBOSE, describe(reading));
  reported_ = reading;
}

void Engine::set_map(const bokeh_params& params, const bokeh_image& map, Job& job) {
  job.map.picture = fitted(map_picture(map, false), job.input.picture.planes[0], map_scaler_);
  job.map.invert = params.invert != 0;
  job.focus.range = params.range;
  job.focus.focus = params.autofocus == 0
                        ? params.focus
                        : map_level_at(target_, focus_reader_, job.map.picture, job.map.invert,
                                       params.focus_x, params.focus_y);
}

Picture Engine::fitted(const Picture& map, const Plane& plane, MapScaler& scaler) {
  if (map.width() == plane.width && map.height() == plane.height) return map;
  return scaler.scale(target_, scheduler_, map, plane.width, plane.height);
}

void Engine::run_each_plane(const Job& frame, int map_kind, bool is_yuv, bool interlaced) {
  for (int i = 0; i < 4; ++i) {
    if ((frame.output.plane_mask & (1 << i)) == 0) continue;
    Job job = frame;
    job.input.picture = Picture::grey(frame.input.picture.planes[i]);
    job.output.picture = Picture::grey(frame.output.picture.planes[i]);
    job.output.plane_mask = 1;
    const bool is_chroma = is_yuv && (i == 1 || i == 2);
    if (is_chroma || i == Picture::kAlpha) job.input.light.gain = 0;
    if (is_chroma) {
      const Subsampling& chroma = frame.input.picture.chroma;
      job.blur.radius =
          frame.blur.radius.scaled(1.0 / (1 << chroma.log2_x), 1.0 / (1 << chroma.log2_y));
      if (map_kind != BOKEH_MAP_NONE)
        job.map.picture =
            fitted(frame.map.picture, job.input.picture.planes[0], chroma_map_scaler_);
    }
    run_fields(job, map_kind, interlaced);
  }
}

void Engine::run_fields(const Job& frame, int map_kind, bool interlaced) {
  if (!interlaced) {
    run(frame, map_kind);
    return;
  }
  for (int parity = 0; parity < 2; ++parity) {
    Job field = frame;
    field.input.picture = frame.input.picture.field(parity);
    field.output.picture = frame.output.picture.field(parity);
    field.map.picture = frame.map.picture.field(parity);
    field.blur.radius = frame.blur.radius.scaled(1, 0.5);
    run(field, map_kind);
  }
}

void Engine::run(const Job& job, int map_kind) {
  if (map_kind == BOKEH_MAP_DEPTH) {
    depth_.run(target_, scheduler_, lens_, job);
  } else if (map_kind == BOKEH_MAP_MATTE) {
    matte_.run(job.input, job.map, job.blur, job.output);
  } else {
    uniform_.run(job.input, job.blur, job.output);
  }
}

}  // namespace bokeh
