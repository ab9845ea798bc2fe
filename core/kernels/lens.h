#pragma once

#include <array>
#include <memory>
#include <variant>

#include "kernels/aperture.h"
#include "kernels/barrel.h"
#include "kernels/iris.h"
#include "kernels/kernel.h"
#include "kernels/separable_sampler.h"
#include "kernels/spot.h"

namespace bokeh {

struct Polygon {
  int blades = 0;
  double roundness = 0;
  bool operator==(const Polygon&) const = default;
};

using Shape = std::variant<Kernel, Polygon, std::shared_ptr<const Aperture>>;

// What a point of light opens into, apart from its size.
struct Look {
  Shape shape;
  double softness = 0;
  double rotation = 0;  // degrees clockwise
  double catseye = 0;
  bool operator==(const Look&) const = default;
};

// Refuses a look whose taps could not be normalised.
void check_look(const Look& look);

// What multiplies the cost of a blur.
struct Workload {
  bool has_layers = false;  // of depth, each with its own radius
  bool has_fringe = false;
};

// The largest vertical radius, in samples, at which a shape of that width over height takes a few
// seconds and a few hundred megabytes on even the smallest frame.
double largest_affordable(const Look& look, double aspect, Workload load);

// Makes the taps of a look at any radius.
class Lens {
 public:
  void set(const Look& look);

  // Changes whenever the look does.
  unsigned revision() const { return revision_; }

  bool is_round() const { return std::holds_alternative<Kernel>(look_.shape); }
  bool is_zoned() const { return look_.catseye > 0; }
  bool is_picture() const {
    return std::holds_alternative<std::shared_ptr<const Aperture>>(look_.shape);
  }

  // How much farther the light goes than it would with a sharp rim: 1 or more.
  double softening() const { return softening_; }

  // With `turned`, the shape as it is in front of the focal plane: turned by 180 degrees.
  void sample(Radii radius, bool turned, Taps& taps, Coarse coarse = {}, const Field& field = {});

 private:
  void draw_round(Radii radius);

  Look look_;
  unsigned revision_ = 0;
  double reach_ = 0;  // in radii
  double softening_ = 1;

  Kernel kernel_;  // a round look, softened
  double half_height_ = 0;
  SeparableSampler sampler_;

  Iris iris_;
  Spot spot_;
  Barrel barrel_;
  std::array<double, 256> profile_{};  // of a round look that the barrel cuts, out to its reach
};

}  // namespace bokeh
