#include "frame/aperture_reader.h"

#include <algorithm>
#include <vector>

#include "base/error.h"
#include "map/map_reader.h"
#include "map/map_scaler.h"
#include "rows/graph.h"

namespace bokeh {

Shape read_aperture(const bokeh_image& image) {
  if (std::max(image.width, image.height) > BOKEH_MAX_APERTURE_SIDE) {
    refuse("the picture is ", image.width, "x", image.height, "; each side must be at most ",
           BOKEH_MAX_APERTURE_SIDE);
  }
  const int width = std::min(image.width, Aperture::kFinestSide);
  const int height = std::min(image.height, Aperture::kFinestSide);
  const Target target = choose_target(BOKEH_SIMD_BEST);
  const Map map = {brightness_of(image, true)};
  MapReader reader;
  MapScaler scaler;
  MapScaler::Stages stages;
  scaler.plan(map.picture.area(), {{0, width}, {0, height}});
  const Port scaled =
      scaler.connect(map_ops(target).plain_lerp, stages, reader.connect(target, map, Edge::clamp));
  RowReader rows;
  rows.open(scaled, {{0, width}, {0, height}});
  std::vector<float> transmission(static_cast<size_t>(width) * height);
  for (int y = 0; y < height; ++y)
    std::copy_n(rows.row(y)[0], width, &transmission[static_cast<size_t>(y) * width]);
  return std::make_shared<const Aperture>(transmission, width,
                                          image.pixel_aspect * image.width / image.height);
}

}  // namespace bokeh
