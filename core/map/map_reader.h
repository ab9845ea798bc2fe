#pragma once

#include "map/map_ops.h"
#include "samples/signals.h"

namespace bokeh {

// Of an image that is a map: the planes that give its brightness. Alpha counts only if asked for.
Picture map_picture(const bokeh_image& image, bool times_alpha);

struct Map {
  Picture picture;
  bool invert = false;
};

// One worker's stages from a map's samples to its level, 0 to 1. Code values are taken as they
// are: a matte or a depth is not light.
class MapReader {
 public:
  Port connect(Target target, const Picture& map, bool invert, Edge edge);

 private:
  ReadPlanes first_;
  ReadPlanes others_;
  ReadPlanes alpha_;
  PixelStage<MapLevel> level_;
};

// The median of the 3x3 pixels around a point, so that a speck or a small hole does not count.
double map_level_at(Target target, MapReader& reader, const Picture& map, bool invert, double x,
                    double y);

}  // namespace bokeh
