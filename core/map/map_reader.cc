#include "map/map_reader.h"

#include <algorithm>
#include <cmath>

#include "colour/colour_reading.h"

namespace bokeh {
namespace {

// Whether its samples are read as levels already, with white exactly 1.
bool is_plain(const Picture& map) {
  const SampleFormat& format = map.planes[0].format;
  return map.channels() == 1 && format.bytes == 1 && format.span == format.largest_code;
}

}  // namespace

Picture map_picture(const bokeh_image& image, bool times_alpha) {
  Picture map = picture_of(tagged(image, read_colour(image, BOKEH_TRANSFER_NONE)));
  if (image.model == BOKEH_MODEL_YUV) map.colours = 1;
  map.has_alpha = times_alpha && image.alpha == BOKEH_ALPHA_STRAIGHT;
  return map;
}

Port MapReader::connect(Target target, const Picture& map, bool invert, Edge edge) {
  const std::span planes(map.planes);
  const Port first = first_.connect(target, planes.first(1), edge);
  if (is_plain(map) && !invert) return first;
  return level_.connect(
      map_ops(target).map_level, {invert}, 1,
      {first, map.colours == 3 ? others_.connect(target, planes.subspan(1, 2), edge) : Port{},
       map.has_alpha ? alpha_.connect(target, planes.last(1), edge) : Port{}});
}

double map_level_at(Target target, MapReader& reader, const Picture& map, bool invert, double x,
                    double y) {
  const auto pixel = [](double at, int size) {
    return static_cast<int>(std::clamp(at, 0.0, size - 1.0));
  };
  const int column = pixel(x, map.width());
  const int row = pixel(y, map.height());
  const Port level = reader.connect(target, map, invert, Edge::clamp);
  level.open({column - 1, column + 2});
  std::array<float, 9> around{};
  for (size_t j = 0; j < 3; ++j) {
    std::copy_n(level.row(row - 1 + static_cast<int>(j), column - 1)[0], 3, &around[3 * j]);
  }
  std::nth_element(around.begin(), around.begin() + 4, around.end());
  return around[4];
}

}  // namespace bokeh
