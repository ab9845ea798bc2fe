// Builds the stages that read a map's values, and stores computed maps.
#include "maps/map.h"

#include <atomic>
#include <limits>

#include "picture/colour_reading.h"
#include "picture/output.h"

namespace bokeh {

Revision new_revision() {
  static std::atomic<Revision> last = 0;
  return ++last;
}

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

Port read_map(Graph& graph, const Map& map, Edge edge) {
  return enlarge_times(graph, read_map_as_stored(graph, map, edge), map.halvings);
}

Port read_map_as_stored(Graph& graph, const Map& map, Edge edge) {
  const auto [others, first, alpha] = read_signals(graph, map.picture, edge);
  if (map.has_plain_values()) return first;
  return graph.apply(&MapOps::value_of_brightness, map.levels, 1,
                     {.first = first, .others = others, .alpha = alpha});
}

Port read_distances(Graph& graph, Picture picture, float unit) {
  // Distances are read as full-range code values, without normalising them to 0 to 1. When limited
  // range is expanded, its white may round to just under the largest code, so the threshold for a
  // hole is half a code lower there.
  const SampleFormat given = picture.planes[0].format;
  const bool is_limited = given.zero > 0;
  for (Plane& plane : picture.planes) {
    plane.format.span = is_limited ? given.span / given.largest_code : 1;
    plane.format.keeps_infinity = true;
  }
  const float hole_from = given.is_float() ? std::numeric_limits<float>::infinity()
                                           : given.largest_code - (is_limited ? 0.5F : 0);
  const Signals numbers = read_signals(graph, picture, Edge::clamp);
  return graph.apply(&MapOps::value_of_distance, {unit, hole_from}, kWeightedChannels,
                     {.first = numbers[kFirstColour], .others = numbers[kOtherColours]});
}

Map MapStore::fill(Runner& runner, Rect area, Precision precision,
                   FunctionRef<Port(Graph&)> build) {
  constexpr float kOne = 32768;  // a power of two, so that white is read as exactly 1
  const SampleFormat format = precision == Precision::floats
                                  ? SampleFormat{.bytes = sizeof(float)}
                                  : SampleFormat{.bytes = 2, .span = kOne, .largest_code = kOne};
  const auto [width, height] = area.size();
  const ptrdiff_t stride = ptrdiff_t{round_up_to_block(width)} * format.bytes;
  bytes_.resize(stride * height);
  const Output output = {Picture::grey({bytes_.data(), stride, width, height, format}), 1};
  runner.sweep(area, 0, [&](Graph& graph) {
    write_signals(graph, output, {Port{}, build(graph)});
  });
  return {.picture = output.picture, .is_final = true};
}

}  // namespace bokeh
