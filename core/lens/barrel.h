// Optical vignetting (the `catseye` option), which makes the blur shape vary across the frame.
#pragma once

#include "lens/spot.h"

namespace bokeh {

// The size and proportions of the picture that is blurred, which say how far off-centre a sample
// is.
struct Field {
  Radii size;         // in samples
  double aspect = 1;  // its displayed width over its height

  // The same picture, downsampled so that each new sample spans `spacing` of the present ones.
  Field on_grid(Radii spacing) const { return {size.scaled(1 / spacing.x, 1 / spacing.y), aspect}; }
  bool operator==(const Field&) const = default;
};

// Away from the centre of the picture, a lens's barrel hides part of its aperture, which narrows
// discs into cat's eyes. This class models that by clipping the shape with an off-centre disc, at
// each node of a lattice over the picture. It keeps its scratch memory between calls.
class Barrel {
 public:
  // Estimates how many clipped copies of the shape sample() makes, for judging its cost.
  static double spots_for(double catseye);

  // Fills `taps` with the clipped shapes. `whole` is the unclipped shape, rasterised at `radius`
  // samples, and its light extends `reach` radii from the centre. `catseye` is the offset of the
  // clipping disc at the picture's corners, in radii. `turned` rotates each result by 180 degrees.
  void sample(const Spot& whole, Radii radius, double reach, double catseye, const Field& field,
              bool turned, ZonedTaps& taps);

 private:
  // Scratch: the clipped shapes of one node and of the node below it.
  Spot upper_;
  Spot lower_;
};

}  // namespace bokeh
