// A round kernel as a sum of complex Gaussians, on its own scale of r.
#pragma once

#include <array>
#include <complex>
#include <span>

namespace bokeh {

// exp(-a r^2) * (A cos(b r^2) + B sin(b r^2))
struct Component {
  double decay = 0;      // a
  double frequency = 0;  // b
  double cosine = 0;     // A
  double sine = 0;       // B

  // f(x) = exp((-a + ib) x^2), for which f(x) f(y) = f(r).
  std::complex<double> wave(double x) const;
  double at(double r) const;
  bool operator==(const Component&) const = default;
};

class Kernel {
 public:
  static constexpr int kMaxComponents = 16;
  static constexpr double kDefaultTransition = 0.2;

  Kernel() = default;
  Kernel(std::span<const Component> components, double transition);

  std::span<const Component> components() const { return std::span(components_).first(count_); }
  double transition() const { return transition_; }

  // Where the stop band starts and the taps end.
  double reach() const { return 1 + transition_; }

  double at(double r) const;

  // The integral over the disc of reach(), divided by its area.
  double mean() const;

  // Taps cover a square, and are divided by their sum. Whether the square's corners leave enough of
  // the disc's light for that.
  bool can_be_normalised() const;

  // The profile's peak.
  double height() const;

  // The outermost r, short of reach(), at which the profile is half of height(); 0 if it is still
  // brighter than that at reach().
  double half_height_radius() const;

  // This kernel blurred by a Gaussian, which is again a sum of complex Gaussians.
  Kernel softened(double sigma) const;

  bool operator==(const Kernel&) const = default;

 private:
  std::array<Component, kMaxComponents> components_{};
  size_t count_ = 0;
  double transition_ = kDefaultTransition;
};

}  // namespace bokeh
