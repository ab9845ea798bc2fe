#include "map/map_reader.h"

#include "colour/colour_reading.h"

namespace bokeh {
namespace {

// Whether its samples are read as values already, with white exactly 1.
bool is_plain(const Map& map) {
  const SampleFormat& format = map.picture.planes[0].format;
  return map.picture.channels() == 1 && format.bytes == 1 && format.span == format.largest_code &&
         map.levels == Levels{};
}

}  // namespace

Picture brightness_of(const bokeh_image& image, bool times_alpha) {
  Picture picture = picture_of(tagged(image, read_colour(image, BOKEH_TRANSFER_NONE)));
  if (image.model == BOKEH_MODEL_YUV) picture.colours = 1;
  picture.has_alpha = times_alpha && image.alpha == BOKEH_ALPHA_STRAIGHT;
  return picture;
}

Port MapReader::connect(Target target, const Map& map, Edge edge) {
  const auto [others, first, alpha] = reader_.connect(target, map.picture, edge);
  if (is_plain(map) || map.is_final) return first;
  return brightness_.connect(map_ops(target).value_of_brightness, map.levels, 1,
                             {first, others, alpha});
}

Port MapReader::connect_distances(Target target, Picture picture, float unit) {
  for (Plane& plane : picture.planes) {
    plane.format.zero = 0;
    plane.format.span = 1;
    plane.format.keeps_infinity = true;
  }
  const auto [others, first, alpha] = reader_.connect(target, picture, Edge::clamp);
  return distance_.connect(map_ops(target).value_of_distance,
                           {unit, picture.planes[0].format.largest_code}, 2, {first, others});
}

}  // namespace bokeh
