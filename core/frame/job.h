#pragma once

#include "colour/light_params.h"
#include "convolution/blur_plan.h"
#include "rows/edge.h"
#include "samples/picture.h"

namespace bokeh {

// One picture to blur: a frame, a field of one, or with transfer=none a single plane.
struct Job {
  Picture source;
  Picture destination;
  int plane_mask = 0;  // which to write
  LightParams light;
  Edge edge = Edge::mirror;
  BlurRequest blur;

  // The share of the source's code values that every pixel keeps.
  float kept = 0;

  Picture map;  // of the source's size
  bool invert_map = false;
  double radius = 0;  // as the user gave it, which depth is scaled to
  double focus = 0;
  double range = 0;

  Rect area() const { return {{0, source.width()}, {0, source.height()}}; }

  // How far a subject's colour may lie outside its outline in a map: a pixel for the map's own
  // error, two where chroma is subsampled.
  int colour_bleed() const { return source.chroma.steps() > 0 ? 2 : 1; }
};

}  // namespace bokeh
