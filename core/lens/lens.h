// Describes a blur shape (Look), and turns it into convolution taps at any radius (Lens).
#pragma once

#include <array>
#include <memory>
#include <variant>

#include "lens/aperture.h"
#include "lens/barrel.h"
#include "lens/iris.h"
#include "lens/kernel.h"
#include "lens/separable_sampler.h"
#include "lens/spot.h"

namespace bokeh {

// The settings of an Iris.
struct Polygon {
  int blades = 0;
  double roundness = 0;
  bool operator==(const Polygon&) const = default;
};

// A round kernel, an iris polygon, or a picture of an aperture.
using Shape = std::variant<Kernel, Polygon, std::shared_ptr<const Aperture>>;

// Everything about how an out-of-focus point of light looks, apart from its size.
struct Look {
  Shape shape;
  double softness = 0;  // 0 to 1: how much the shape is feathered by a Gaussian
  double rotation = 0;  // degrees clockwise
  double catseye = 0;   // optical vignetting, in radii; see Barrel
  bool operator==(const Look&) const = default;
};

// Throws if softening makes a round kernel's taps sum to so little that they cannot be normalised.
void check_look(const Look& look);

// Features that multiply the cost of a blur, because they need several sets of taps.
struct Workload {
  bool has_layers = false;  // the picture is split into depth layers, each with its own radius
  bool has_fringe = false;  // red, green and blue each have their own radius
};

// Returns the largest vertical radius that is allowed, in samples. Beyond it, even the smallest
// frame would take more than a few seconds or a few hundred megabytes. `aspect` is the shape's
// width over its height, in samples.
double largest_affordable(const Look& look, double aspect, Workload load);

// Makes the taps of a Look at any radius. It keeps its scratch memory between calls.
class Lens {
 public:
  // Chooses the look, which must be done before sample(). Throws if check_look() does.
  void set(const Look& look);

  // A number that changes whenever the look does, so that callers can cache taps. 0 before set().
  unsigned revision() const { return revision_; }

  bool is_round() const { return std::holds_alternative<Kernel>(look_.shape); }
  // Whether the shape varies across the picture, so that sample() gives ZonedTaps.
  bool is_zoned() const { return look_.catseye > 0; }
  bool is_picture() const {
    return std::holds_alternative<std::shared_ptr<const Aperture>>(look_.shape);
  }

  // The factor by which the shape extends farther than it would with a sharp rim: 1 or more.
  double softening() const { return softening_; }

  // Makes the taps for `radius`, in samples. They are ZonedTaps with cat's eyes, and otherwise
  // SeparableTaps for a round kernel and DirectTaps for other shapes. `turned` rotates the shape by
  // 180 degrees, as it appears in front of the focal plane. `coarse` affects only SeparableTaps,
  // and `field` only ZonedTaps.
  void sample(Radii radius, bool turned, Taps& taps, Coarse coarse = {}, const Field& field = {});

 private:
  void draw_round(Radii radius);

  Look look_;
  unsigned revision_ = 0;
  double reach_ = 0;  // how far the shape extends from its centre, in radii
  double softening_ = 1;

  Kernel kernel_;           // a round look's kernel, after softening
  double half_height_ = 0;  // the r of kernel_ that corresponds to the blur radius
  SeparableSampler sampler_;

  Iris iris_;
  Spot spot_;
  Barrel barrel_;
  // For a round look with cat's eyes: a lookup table of kernel_'s profile, from r = 0 to its reach.
  std::array<double, 256> profile_{};
};

}  // namespace bokeh
