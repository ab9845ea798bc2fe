// A round blur kernel, as a sum of complex Gaussians. Each of them is separable, so the blur can
// run as one-dimensional passes. The distance r from the centre is in the kernel's own unit, not in
// pixels: a disc is flat up to r = 1, and falls to 0 by r = 1 + transition.
#pragma once

#include <array>
#include <complex>
#include <span>

namespace bokeh {

// One term of a kernel's radial profile: exp(-a r^2) * (A cos(b r^2) + B sin(b r^2)).
struct Component {
  double decay = 0;      // a
  double frequency = 0;  // b
  double cosine = 0;     // A
  double sine = 0;       // B

  // The one-dimensional factor f(x) = exp((-a + ib) x^2). If r^2 = x^2 + y^2, f(x) f(y) = f(r).
  std::complex<double> wave(double x) const;
  // The term's value at distance r: A Re f(r) + B Im f(r).
  double at(double r) const;
  bool operator==(const Component&) const = default;
};

// A radial profile: the sum of 1 to kMaxComponents components. It is not normalised.
class Kernel {
 public:
  static constexpr int kMaxComponents = 16;
  static constexpr double kDefaultTransition = 0.2;

  Kernel() = default;
  // `transition` is the width of the rim (the transition band), in units of r.
  Kernel(std::span<const Component> components, double transition);

  std::span<const Component> components() const { return std::span(components_).first(count_); }
  double transition() const { return transition_; }

  // The r from which the profile should be 0 (the stop band), and at which the taps are cut off.
  double reach() const { return 1 + transition_; }

  // The profile's value at distance r.
  double at(double r) const;

  // The profile's mean over the disc of radius reach(): its integral divided by the disc's area.
  double mean() const;

  // Whether the taps can safely be divided by their sum. Separable taps cover a square, whose
  // corners lie beyond reach(). If the profile is negative there, it may cancel most of the disc.
  bool can_be_normalised() const;

  // The profile's largest value between r = 0 and reach().
  double height() const;

  // The largest r below reach() at which the profile is half of height(). The blur radius in pixels
  // is measured to this point. Returns 0 if the profile is still at least that high at reach().
  double half_height_radius() const;

  // This kernel convolved with a Gaussian of standard deviation `sigma`, in units of r. The result
  // is again a sum of complex Gaussians, with a wider transition.
  Kernel softened(double sigma) const;

  bool operator==(const Kernel&) const = default;

 private:
  std::array<Component, kMaxComponents> components_{};
  size_t count_ = 0;
  double transition_ = kDefaultTransition;
};

}  // namespace bokeh
