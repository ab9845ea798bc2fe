#pragma once

#include "kernels/spot.h"

namespace bokeh {

// The picture that a shape is seen across.
struct Field {
  Radii size;         // in samples
  double aspect = 1;  // its displayed width over its height

  Field on_grid(Radii spacing) const { return {size.scaled(1 / spacing.x, 1 / spacing.y), aspect}; }
  bool operator==(const Field&) const = default;
};

// Away from the centre of the picture, a lens's barrel hides part of its aperture. That closes
// discs into cat's eyes.
class Barrel {
 public:
  // About how many spots sample() cuts.
  static double spots_for(double catseye);

  // `whole` has this radius, and its light goes `reach` radii.
  void sample(const Spot& whole, Radii radius, double reach, double catseye, const Field& field,
              bool turned, ZonedTaps& taps);

 private:
  Spot upper_;
  Spot lower_;
};

}  // namespace bokeh
