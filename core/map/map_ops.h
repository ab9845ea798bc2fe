// Row operations on maps. A map's value is 0 to 1, or for a distance map 1 over metres.
#pragma once

#include "rows/region.h"
#include "rows/row.h"
#include "simd/target.h"

namespace bokeh {

// What a map's numbers stand for.
struct Levels {
  float black = 0;
  float gain = 1;
  bool invert = false;
  bool operator==(const Levels&) const = default;
};

struct Distances {
  float unit = 1;       // metres
  float hole_from = 0;  // an integer format's white; infinity for floats
  bool operator==(const Distances&) const = default;
};

// The values at which a surface begins to count as a blurred foreground, and wholly does.
struct Foreground {
  float from;
  float to;
};

struct Steepen {
  float least_step;  // a smaller change of value is left as it is
  float gain;
};

// What a cell of a matte or of alpha may have: a pixel below 1, one above 0, or both of those.
enum CoverMark { kOpen, kCovered, kGrey, kCoverMarks };

// The channels of Extremes.
enum Extreme { kGreatest, kMinusLeast, kExtremes };

struct MapOps {
  // Without fused multiply-add, so that an aperture's taps are the same on every CPU.
  void (*plain_lerp)(const float* from, const float* to, float share, float* out, int count);
  // in: the first component, the other two of RGB, alpha; the last two are optional.
  PixelOp<Levels> value_of_brightness;   // out: the value
  PixelOp<Distances> value_of_distance;  // out: the value times its weight, and that: 0 in a hole
  // in: R, G, B. out: 1 where any of them is above the threshold, else 0.
  PixelOp<float> find_labels;
  // in: a Pyramid's sum of those two, and the two themselves. out: the value, without holes.
  PixelOp<NoParams> fill_holes;

  // out: each Extreme of each 2x2 block. The rows have either the value alone or those.
  void (*extremes_of_block)(Row upper, Row lower, bool of_values, Row out, int count);
  WindowOp<NoParams> mark_cover;  // for a CellMarker
  // in: the extremes of a wide window; the value, a pixel around.
  WindowOp<Steepen> steepen;
  // in: a depth map grown, and as it is. out: the first where either has a foreground.
  PixelOp<Foreground> choose_foreground;

  // A bit for each of Cells::kPerWord samples, set if it is above 0.
  uint32_t (*pack_marks)(const float* marks);
};

const MapOps& map_ops(Target target);

}  // namespace bokeh
