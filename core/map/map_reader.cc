#include "map/map_reader.h"

#include <limits>

#include "colour/colour_reading.h"

namespace bokeh {

bool Map::has_plain_values() const {
  const SampleFormat& format = picture.planes[0].format;
  return is_final || (picture.channels() == 1 && format.bytes == 1 &&
                      format.span == format.largest_code && levels == Levels{});
}

Picture brightness_of(const bokeh_image& image, bool times_alpha) {
  Picture picture = picture_of(tagged(image, read_colour(image, BOKEH_TRANSFER_NONE)));
  if (image.model == BOKEH_MODEL_YUV) picture.colours = 1;
  picture.has_alpha = times_alpha && image.alpha == BOKEH_ALPHA_STRAIGHT;
  return picture;
}

Port MapReader::connect(Target target, const Map& map, Edge edge) {
  const Port values = connect_as_stored(target, map, edge);
  return map.halvings > 0 ? enlarge_.connect(target, values, kHalveBoth) : values;
}

Port MapReader::connect_as_stored(Target target, const Map& map, Edge edge) {
  const auto [others, first, alpha] = reader_.connect(target, map.picture, edge);
  if (map.has_plain_values()) return first;
  return brightness_.connect(map_ops(target).value_of_brightness, map.levels, 1,
                             {first, others, alpha});
}

Port MapReader::connect_distances(Target target, Picture picture, float unit) {
  // Numbers are read in the codes of full range. Limited range's white may round to just under it.
  const SampleFormat given = picture.planes[0].format;
  const bool is_limited = given.zero > 0;
  for (Plane& plane : picture.planes) {
    plane.format.span = is_limited ? given.span / given.largest_code : 1;
    plane.format.keeps_infinity = true;
  }
  const float hole_from = given.is_float() ? std::numeric_limits<float>::infinity()
                                           : given.largest_code - (is_limited ? 0.5F : 0);
  const auto [others, first, alpha] = reader_.connect(target, picture, Edge::clamp);
  return distance_.connect(map_ops(target).value_of_distance, {unit, hole_from}, 2,
                           {first, others});
}

}  // namespace bokeh
