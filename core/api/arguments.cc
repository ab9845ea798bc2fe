#include "api/arguments.h"

#include <cmath>
#include <tuple>

namespace bokeh {

bokeh_image default_image() {
  bokeh_image image{};
  image.model = BOKEH_MODEL_RGB;
  for (bokeh_component& component : image.component) component.step = 1;
  image.depth = 8;
  image.matrix = BOKEH_H273_UNSPECIFIED;
  image.transfer = BOKEH_H273_UNSPECIFIED;
  image.pixel_aspect = 1;
  image.time = std::nan("");
  return image;
}

bokeh_config default_config() { return {}; }

void check_config(const bokeh_config& config) {
  if (config.threads < 0) refuse("threads must be 0 or more, not ", config.threads);
  require_range("simd", config.simd, BOKEH_SIMD_BEST, BOKEH_SIMD_NEON);
}

void check_same_layout(const bokeh_image& source, const bokeh_image& destination) {
  const auto layout = [](const bokeh_image& image) {
    return std::tuple(image.width, image.height, image.model, image.alpha != BOKEH_ALPHA_NONE,
                      image.depth, image.half_float != 0, image.swapped != 0, image.shift,
                      image.log2_chroma_w, image.log2_chroma_h);
  };
  if (layout(source) != layout(destination))
    refuse("the destination must have the source's size and format");
  if (source.component[0].data == destination.component[0].data) {
    refuse("the destination must not be the source: the blur does not work in place");
  }
}

}  // namespace bokeh
