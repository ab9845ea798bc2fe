#include "support/blurrer.h"

#include <set>
#include <stdexcept>

namespace bokeh::test {
namespace {

void require(bokeh_status status, const bokeh_error& error) {
  if (status != BOKEH_OK) throw std::runtime_error(error.message);
}

}  // namespace

OwnedShape aperture_from(const Frame& picture) {
  const bokeh_image image = picture.view();
  bokeh_shape* shape = nullptr;
  bokeh_error error;
  require(bokeh_shape_from_image(&image, &shape, &error), error);
  return {shape, bokeh_shape_destroy};
}

Blurrer::Blurrer(int threads, int simd) {
  bokeh_config config;
  bokeh_config_defaults(&config, sizeof config);
  config.threads = threads;
  config.simd = simd;
  config.opaque = this;
  config.log = [](void* opaque, int level, const char* message) {
    auto* self = static_cast<Blurrer*>(opaque);
    (level == BOKEH_LOG_WARNING ? self->warnings_ : self->notes_).emplace_back(message);
  };
  bokeh_error error;
  require(bokeh_create(&config, &context_, &error), error);
}

Frame Blurrer::operator()(const Frame& source, const Options& options, const Frame* map,
                          const Frame* depth) {
  bokeh_error error;
  bokeh_params params = options.params;
  bokeh_shape* builtin = nullptr;
  if (options.shape != "disc" || options.components != 5) {
    require(bokeh_shape_builtin(options.shape.c_str(), options.components, &builtin, &error),
            error);
    params.shape = builtin;
  }
  const OwnedShape owner(builtin, bokeh_shape_destroy);

  Frame result = source.blank();
  const bokeh_image from = source.view();
  const bokeh_image guide = map == nullptr ? bokeh_image{} : map->view();
  const bokeh_image to = result.view();
  if (depth != nullptr) {
    const bokeh_image second = depth->view();
    require(bokeh_process_portrait(context_, &params, &from, &guide, &second, &to, &error), error);
    return result;
  }
  require(bokeh_process(context_, &params, &from, map == nullptr ? nullptr : &guide, &to, &error),
          error);
  return result;
}

bool Blurrer::has_fma() const {
  return simd_name().starts_with("AVX") || simd_name().starts_with("NEON");
}

Frame blur(const Frame& source, const Options& options, const Frame* map, const Frame* depth) {
  return Blurrer()(source, options, map, depth);
}

std::vector<int> simd_limits() {
  std::vector<int> limits;
  std::set<std::string> seen;
  for (int limit = BOKEH_SIMD_BEST; limit <= BOKEH_SIMD_NEON; ++limit) {
    if (seen.insert(Blurrer(1, limit).simd_name()).second) limits.push_back(limit);
  }
  return limits;
}

}  // namespace bokeh::test
