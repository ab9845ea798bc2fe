// The C boundary: no exception gets past this file.
#include "bokeh.h"

#include <cstdio>
#include <new>

#include "api/arguments.h"
#include "base/float_mode.h"
#include "frame/aperture_reader.h"
#include "frame/engine.h"
#include "frame/limits.h"
#include "kernels/kernel_file.h"
#include "kernels/shapes.h"

struct bokeh_context {
  bokeh::Engine engine;
  bokeh::Kernel default_disc;
};

namespace bokeh {
namespace {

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

// Stores what `make` returns, or NULL if it fails.
template <class Handle, class Make>
bokeh_status create(Handle** handle, bokeh_error* error, const Make& make) {
  return guarded(error, [&] {
    if (handle == nullptr) refuse("the place for the result must not be NULL");
    *handle = nullptr;
    const FloatMode mode;
    *handle = new Handle(make());
  });
}

template <class Struct>
void write_defaults(Struct defaults, Struct* out, size_t size) {
  if (out == nullptr) return;
  defaults.size = size;
  std::memset(out, 0, size);
  std::memcpy(out, &defaults, std::min(size, sizeof defaults));
}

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

Look look_of(const bokeh_params& params, const Kernel& default_disc) {
  Look look{.shape = default_disc, .softness = params.softness, .catseye = params.catseye};
  if (params.shape != nullptr) look.shape = params.shape->shape;
  if (params.blades != 0) look.shape = Polygon{params.blades, params.roundness};
  if (!std::holds_alternative<Kernel>(look.shape)) look.rotation = params.rotation;
  return look;
}

// fit(), where there is neither a frame nor a context.
std::string fit_alone(bokeh_params& params, const bokeh_image* map) {
  static const Kernel default_disc = builtin_kernel("disc", kDefaultComponents);
  const FloatMode mode;
  const Look look = look_of(params, default_disc);
  if (params.shape != nullptr) check_look(look);
  return fit(params, look, 1, map);
}

void process(bokeh_context* context, const bokeh_params& params, const bokeh_image* source,
             const MapImages& maps, const bokeh_image* destination) {
  if (context == nullptr) refuse("the context must not be NULL");
  const bokeh_image from = checked_image(source, "frame");
  const bokeh_image to = checked_image(destination, "destination");
  check_same_layout(from, to);
  context->engine.process(params, look_of(params, context->default_disc), from, maps, to);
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

bokeh_status bokeh_params_check(const bokeh_params* params, bokeh_error* error) {
  return guarded(error, [&] {
    bokeh_params whole = checked_params(params);
    if (const std::string objection = fit_alone(whole, nullptr); !objection.empty())
      refuse(objection);
  });
}

bokeh_status bokeh_params_fit(bokeh_params* params, const bokeh_image* map, bokeh_error* error) {
  return guarded(error, [&] {
    bokeh_params whole = checked_params(params);
    const bokeh_image tags =
        map != nullptr ? completed(map, default_image(), "map") : bokeh_image{};
    const std::string objection = fit_alone(whole, map != nullptr ? &tags : nullptr);
    std::memcpy(params, &whole, std::min(params->size, sizeof whole));
    if (!objection.empty()) refuse(objection);
  });
}

bokeh_status bokeh_create(const bokeh_config* config, bokeh_context** context, bokeh_error* error) {
  return create(context, error, [&] {
    const bokeh_config whole = completed(config, default_config(), "config");
    check_config(whole);
    return bokeh_context{Engine(whole), builtin_kernel("disc", kDefaultComponents)};
  });
}

void bokeh_destroy(bokeh_context* context) { delete context; }

const char* bokeh_simd_name(const bokeh_context* context) {
  return context == nullptr ? "" : context->engine.simd_name();
}

bokeh_status bokeh_load_models(bokeh_context* context, const bokeh_params* params,
                               bokeh_error* error) {
  return guarded(error, [&] {
    if (context == nullptr) refuse("the context must not be NULL");
    context->engine.load_models(checked_params(params));
  });
}

bokeh_status bokeh_process(bokeh_context* context, const bokeh_params* params,
                           const bokeh_image* source, const bokeh_image* map,
                           const bokeh_image* destination, bokeh_error* error) {
  return guarded(error, [&] {
    const bokeh_params whole = checked_params(params);
    if (whole.map == BOKEH_MAP_PORTRAIT)
      refuse("a portrait's two maps need bokeh_process_portrait()");
    MapImages maps;
    if (whole.map != BOKEH_MAP_NONE)
      (has_matte(whole) ? maps.matte : maps.depth) = checked_image(map, "map");
    process(context, whole, source, maps, destination);
  });
}

bokeh_status bokeh_process_portrait(bokeh_context* context, const bokeh_params* params,
                                    const bokeh_image* source, const bokeh_image* matte,
                                    const bokeh_image* depth, const bokeh_image* destination,
                                    bokeh_error* error) {
  return guarded(error, [&] {
    const bokeh_params whole = checked_params(params);
    if (whole.map != BOKEH_MAP_PORTRAIT)
      refuse("bokeh_process_portrait() needs BOKEH_MAP_PORTRAIT");
    process(context, whole, source,
            {checked_image(matte, "matte"), checked_image(depth, "depth map")}, destination);
  });
}
