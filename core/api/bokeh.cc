// Implements the C API of bokeh.h. These functions validate their arguments, call the C++ code, and
// turn its exceptions into status codes. No exception gets past this file.
#include "bokeh.h"

#include <cstdio>
#include <new>

#include "api/aperture_reader.h"
#include "api/arguments.h"
#include "api/context.h"
#include "api/limits.h"
#include "api/presets.h"
#include "base/float_mode.h"
#include "lens/kernel_file.h"
#include "lens/shapes.h"

struct bokeh_context {
  bokeh::Context context;
  bokeh::Kernel default_disc;
};

namespace bokeh {
namespace {

// Runs `body`, and returns BOKEH_OK or the status for the exception that it threw. The exception's
// message is copied to `error`, which may be null.
template <class Body>
bokeh_status guarded(bokeh_error* error, const Body& body) noexcept {
  const auto fail = [&](bokeh_status status, const char* message) {
    if (error != nullptr) std::snprintf(error->message, sizeof error->message, "%s", message);
    return status;
  };
  try {
    body();
    return BOKEH_OK;
  } catch (const Error& failure) {
    return fail(failure.status(), failure.what());
  } catch (const std::bad_alloc&) {
    return fail(BOKEH_ERROR_MEMORY, "out of memory");
  } catch (const std::exception& failure) {
    return fail(BOKEH_ERROR_INTERNAL, failure.what());
  } catch (...) {
    return fail(BOKEH_ERROR_INTERNAL, "unknown failure");
  }
}

// Allocates a Handle from what `make` returns, and stores its address in *handle. On failure,
// *handle is NULL.
template <class Handle, class Make>
bokeh_status create(Handle** handle, bokeh_error* error, const Make& make) {
  return guarded(error, [&] {
    if (handle == nullptr) refuse("the place for the result must not be NULL");
    *handle = nullptr;
    const FloatMode mode;
    *handle = new Handle(make());
  });
}

// Fills a caller's struct of `size` bytes with the defaults. The caller may have been compiled with
// another version of bokeh.h: a shorter struct gets only the fields that fit, and the extra bytes
// of a longer one are zeroed.
template <class Struct>
void write_defaults(Struct defaults, Struct* out, size_t size) {
  if (out == nullptr) return;
  defaults.size = size;
  std::memset(out, 0, size);
  std::memcpy(out, &defaults, std::min(size, sizeof defaults));
}

// Returns a validated copy of a caller's image, with defaults for the fields that an older caller's
// struct lacks. `role` names the image in error messages.
bokeh_image checked_image(const bokeh_image* given, const char* role) {
  const bokeh_image image = completed(given, default_image(), role);
  check_image(image, role);
  return image;
}

bokeh_params checked_params(const bokeh_params* given) {
  const bokeh_params params = completed(given, default_params(), "params");
  check_params(params);
  return params;
}

// Collects the options that set the blur's shape. A Kernel is circularly symmetric, so its rotation
// is left at 0.
Look look_of(const bokeh_params& params, const Kernel& default_disc) {
  Look look{.shape = default_disc, .softness = params.softness, .catseye = params.catseye};
  if (params.shape != nullptr) look.shape = params.shape->shape;
  if (params.blades != 0) look.shape = Polygon{params.blades, params.roundness};
  if (!std::holds_alternative<Kernel>(look.shape)) look.rotation = params.rotation;
  return look;
}

// Calls fit() (see limits.h) for the API functions that have neither a frame nor a context. It
// assumes square pixels.
std::string fit_without_frame(bokeh_params& params, const bokeh_image* map) {
  static const Kernel default_disc = builtin_kernel("disc", kDefaultComponents);
  const FloatMode mode;
  const Look look = look_of(params, default_disc);
  if (params.shape != nullptr) check_look(look);
  return fit(params, look, 1, map);
}

// The common part of bokeh_process() and bokeh_process_portrait(). `params` and `maps` have been
// validated already.
void process(bokeh_context* context, const bokeh_params& params, const bokeh_image* source,
             const MapImages& maps, const bokeh_image* destination) {
  if (context == nullptr) refuse("the context must not be NULL");
  const bokeh_image from = checked_image(source, "frame");
  const bokeh_image to = checked_image(destination, "destination");
  check_same_layout(from, to);
  context->context.process(params, look_of(params, context->default_disc), from, maps, to);
}

// Like guarded(), for a call that processes a frame. A failure may leave the context's history and
// cached maps half updated, so they are discarded.
template <class Body>
bokeh_status guarded_frame(bokeh_context* context, bokeh_error* error, const Body& body) noexcept {
  const bokeh_status status = guarded(error, body);
  if (status != BOKEH_OK && context != nullptr) context->context.forget();
  return status;
}

}  // namespace
}  // namespace bokeh

using namespace bokeh;

const char* bokeh_version() { return BOKEH_VERSION; }

void bokeh_image_defaults(bokeh_image* image, size_t size) {
  write_defaults(default_image(), image, size);
}

void bokeh_params_defaults(bokeh_params* params, size_t size) {
  write_defaults(default_params(), params, size);
}

void bokeh_config_defaults(bokeh_config* config, size_t size) {
  write_defaults(default_config(), config, size);
}

bokeh_status bokeh_shape_builtin(const char* name, int components, bokeh_shape** shape,
                                 bokeh_error* error) {
  return create(shape, error, [&] {
    if (name == nullptr) refuse("the shape's name must not be NULL");
    return bokeh_shape{builtin_kernel(name, components)};
  });
}

bokeh_status bokeh_shape_from_file(const char* path, bokeh_shape** shape, bokeh_error* error) {
  return create(shape, error, [&] {
    if (path == nullptr) refuse("the path must not be NULL");
    return bokeh_shape{read_kernel_file(path)};
  });
}

bokeh_status bokeh_shape_from_image(const bokeh_image* picture, bokeh_shape** shape,
                                    bokeh_error* error) {
  return create(shape, error,
                [&] { return bokeh_shape{read_aperture(checked_image(picture, "picture"))}; });
}

void bokeh_shape_destroy(bokeh_shape* shape) { delete shape; }

bokeh_status bokeh_params_preset(bokeh_params* params, int preset, int width, int height,
                                 bokeh_error* error) {
  return guarded(error, [&] {
    bokeh_params full = completed(params, default_params(), "params");
    apply_preset(preset, {width, height}, full);
    std::memcpy(params, &full, std::min(params->size, sizeof full));
  });
}

bokeh_status bokeh_params_check(const bokeh_params* params, bokeh_error* error) {
  return guarded(error, [&] {
    bokeh_params full = checked_params(params);
    if (const std::string objection = fit_without_frame(full, nullptr); !objection.empty())
      refuse(objection);
  });
}

bokeh_status bokeh_params_fit(bokeh_params* params, const bokeh_image* map, bokeh_error* error) {
  return guarded(error, [&] {
    bokeh_params full = checked_params(params);
    const bokeh_image tags =
        map != nullptr ? completed(map, default_image(), "map") : bokeh_image{};
    const std::string objection = fit_without_frame(full, map != nullptr ? &tags : nullptr);
    std::memcpy(params, &full, std::min(params->size, sizeof full));
    if (!objection.empty()) refuse(objection);
  });
}

bokeh_status bokeh_create(const bokeh_config* config, bokeh_context** context, bokeh_error* error) {
  return create(context, error, [&] {
    const bokeh_config full = completed(config, default_config(), "config");
    check_config(full);
    return bokeh_context{Context(full), builtin_kernel("disc", kDefaultComponents)};
  });
}

void bokeh_destroy(bokeh_context* context) { delete context; }

const char* bokeh_simd_name(const bokeh_context* context) {
  return context == nullptr ? "" : context->context.simd_name();
}

bokeh_status bokeh_load_models(bokeh_context* context, const bokeh_params* params,
                               bokeh_error* error) {
  return guarded(error, [&] {
    if (context == nullptr) refuse("the context must not be NULL");
    context->context.load_models(checked_params(params));
  });
}

bokeh_status bokeh_process(bokeh_context* context, const bokeh_params* params,
                           const bokeh_image* source, const bokeh_image* map,
                           const bokeh_image* destination, bokeh_error* error) {
  return guarded_frame(context, error, [&] {
    const bokeh_params full = checked_params(params);
    if (full.map == BOKEH_MAP_PORTRAIT)
      refuse("a portrait's two maps need bokeh_process_portrait()");
    MapImages maps;
    if (full.map != BOKEH_MAP_NONE)
      (full.map == BOKEH_MAP_MATTE ? maps.matte : maps.depth) = checked_image(map, "map");
    process(context, full, source, maps, destination);
  });
}

bokeh_status bokeh_process_portrait(bokeh_context* context, const bokeh_params* params,
                                    const bokeh_image* source, const bokeh_image* matte,
                                    const bokeh_image* depth, const bokeh_image* destination,
                                    bokeh_error* error) {
  return guarded_frame(context, error, [&] {
    const bokeh_params full = checked_params(params);
    if (full.map != BOKEH_MAP_PORTRAIT) refuse("bokeh_process_portrait() needs BOKEH_MAP_PORTRAIT");
    process(context, full, source,
            {checked_image(matte, "matte"), checked_image(depth, "depth map")}, destination);
  });
}
