#pragma once

#include "map/map_ops.h"
#include "planes/signals.h"
#include "rows/resample.h"

namespace bokeh {

// Samples whose brightness gives a map's values. Code values are taken as they are: a matte or a
// depth is not light.
struct Map {
  Picture picture;
  Levels levels = {};
  bool is_final = false;  // the samples are the values, whatever their size

  // Unless it is 0, maps with the same number have the same values.
  unsigned long long revision = 0;

  // 1 if it is kept at half the frame's size.
  int halvings = 0;

  // In the frame's pixels.
  Rect area() const {
    return {picture.area().columns.finer(halvings), picture.area().rows.finer(halvings)};
  }

  // Whether its samples are read as values already, with white exactly 1.
  bool has_plain_values() const;

  Map field(int parity) const {
    return {picture.height() > 1 ? picture.field(parity) : picture, levels, is_final, 0, halvings};
  }
};

// The planes of an image that give its brightness. Alpha counts only if asked for.
Picture brightness_of(const bokeh_image& image, bool times_alpha = false);

// One worker's stages from a map's samples to its values.
class MapReader {
 public:
  Port connect(Target target, const Map& map, Edge edge);

  // The same, without enlarging a map that is kept at half size.
  Port connect_as_stored(Target target, const Map& map, Edge edge);

  // As MapOps::value_of_distance gives them.
  Port connect_distances(Target target, Picture picture, float unit);

 private:
  SignalReader reader_;
  PixelStage<Levels> brightness_;
  PixelStage<Distances> distance_;
  Enlarge enlarge_;
};

}  // namespace bokeh
