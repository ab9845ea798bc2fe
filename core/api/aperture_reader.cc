// Reads a picture of an aperture as a grid of transmission values.
#include "api/aperture_reader.h"

#include <algorithm>
#include <vector>

#include "base/error.h"
#include "maps/map.h"
#include "maps/map_scaler.h"
#include "rows/graph.h"

namespace bokeh {

Shape read_aperture(const bokeh_image& image) {
  if (std::max(image.width, image.height) > BOKEH_MAX_APERTURE_SIDE) {
    refuse("the picture is ", image.width, "x", image.height, "; each side must be at most ",
           BOKEH_MAX_APERTURE_SIDE);
  }
  const int width = std::min(image.width, Aperture::kFinestSide);
  const int height = std::min(image.height, Aperture::kFinestSide);
  const Map map = {brightness_of(image, true)};
  MapScaler scaler;
  scaler.plan(map.picture.area(), rect_of({width, height}));
  RowReader rows(choose_target(BOKEH_SIMD_BEST));
  rows.open(rect_of({width, height}), [&](Graph& graph) {
    return scaler.scale(graph, read_map(graph, map, Edge::clamp), MapScaler::Arithmetic::unfused);
  });
  std::vector<float> transmission(static_cast<size_t>(width) * height);
  for (int y = 0; y < height; ++y)
    std::copy_n(rows.row(y)[0], width, &transmission[static_cast<size_t>(y) * width]);
  return std::make_shared<const Aperture>(transmission, width,
                                          image.pixel_aspect * image.width / image.height);
}

}  // namespace bokeh
