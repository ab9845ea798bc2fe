// The pyramid of resolutions at which a blur can run.
#pragma once

#include "lens/lens.h"
#include "rows/resample.h"

namespace bokeh {

// A picture, and the level of Grids at which it is sampled.
struct Gridded {
  Port port;
  int level = 0;
};

// A grid is the set of sample positions of a picture at one resolution, and grids are numbered by
// level. Level 0 is the picture's own pixels, and each further level halves the resolution. For an
// elongated blur shape, the first levels halve only its long axis, until that is less than twice
// the short one.
class Grids {
 public:
  static constexpr int kMaxLevel = 15;

  Grids() = default;
  // Only the ratio of radius.x to radius.y matters. `field` is the picture at level 0.
  Grids(Radii radius, const Field& field);

  // Which axes are halved between level - 1 and `level`.
  GridStep step(int level) const;

  // Adds the stages that downsample or upsample `picture` to `level`. An empty Port stays empty.
  Port to_level(Graph& graph, Gridded picture, int level) const;

  // The width and height of one sample of `level`, in level 0 pixels. Each is a power of two.
  Radii spacing(int level) const;

  // The effective radius by which a level is chosen, in pixels: that of the sharp round disc that
  // should be blurred at the same level as the shape of `lens` at `radius`.
  double size_of(const Lens& lens, Radii radius) const;

  // Makes the taps of `lens` for `level`, from a `radius` in level 0 pixels. `turned` is as in
  // Lens::sample(). Along an axis whose samples are wider than `widest_averaged` pixels, separable
  // taps are not averaged over the whole sample, because resampling has smoothed it already.
  void sample(Lens& lens, Radii radius, int level, bool turned, double widest_averaged,
              Taps& taps) const;

  bool operator==(const Grids&) const = default;

 private:
  Field field_;
  int lead_x_ = 0;  // the number of initial levels that halve only x
  int lead_y_ = 0;  // the same for y; at least one of the two is 0
};

}  // namespace bokeh
