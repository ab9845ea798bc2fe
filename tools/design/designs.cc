#include "design/designs.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/error.h"

namespace bokeh {
namespace {

constexpr double kPi = std::numbers::pi;

void check(const DesignOptions& options, int most_components) {
  require_range("components", options.components, 1, most_components);
  require_range("transition", options.transition, 0.05, 1);
  require_range("stop-weight", options.stop_weight, 0.01, 10000);
}

FitProblem profile_problem(const Profile& profile, const DesignOptions& options) {
  constexpr int kPoints = 300;
  constexpr double kLongestTail = 3;
  const double half_transition = options.transition / 2;
  const double scale = profile.half_height_radius() / (1 + half_transition);
  const double tail = std::round((profile.extent() / scale - 1) * 100) / 100;
  const double transition = std::clamp(tail, options.transition, kLongestTail);
  // Less than equiripple, so that one noisy row does not bend the whole fit.
  FitProblem problem{{}, transition, options.stop_weight, options.components, 16};
  for (int i = 0; i < kPoints; ++i) {
    const double r = (1 + transition) * i / kPoints;
    // An edge sharper than the transition cannot be followed, so it is all but left free.
    const double outer = profile.at((r + 0.95 * half_transition) * scale);
    const double inner = profile.at(std::abs(r - 0.95 * half_transition) * scale);
    const double value = profile.at(r * scale);
    // Ripple shows in the hole of a ring as much as outside it.
    const double weight = outer + inner + value == 0 ? options.stop_weight
                                                     : 1 / (1 + std::pow((outer - inner) / 0.4, 6));
    problem.points.push_back({r, value, weight});
  }
  return problem;
}

}  // namespace

Kernel design_disc(const DesignOptions& options, const Progress& progress) {
  check(options, kMaxDesignComponents);
  constexpr int kPoints = 160;
  FitProblem problem{{}, options.transition, options.stop_weight, options.components, 512};
  // Chebyshev's spacing in r^2, as the ripples have.
  for (int i = 0; i < kPoints; ++i)
    problem.points.push_back({std::sin(kPi / 2 * i / (kPoints - 1)), 1});
  return fit(problem, progress);
}

Kernel design_profile(const Profile& profile, const DesignOptions& options,
                      const Progress& progress) {
  check(options, kMaxDesignComponents);
  return fit(profile_problem(profile, options), progress);
}

double profile_error(const Profile& profile, const DesignOptions& options, const Kernel& kernel) {
  double error = 0;
  for (const FitPoint& point : profile_problem(profile, options).points) {
    if (point.weight > 0.5) error = std::max(error, std::abs(kernel.at(point.r) - point.value));
  }
  return error;
}

Kernel design_fourier(const DesignOptions& options, double envelope) {
  check(options, Kernel::kMaxComponents);
  require_range("envelope", envelope, 0.01, 10);
  // In s = r^2 the series is even, and dark for as long as it is lit. It is fitted to the disc
  // divided by the envelope, so that their product is flat.
  constexpr int kSteps = 4096;
  const double stop = (1 + options.transition) * (1 + options.transition);
  const double half_period = 1 + stop;
  std::vector<Component> components;
  for (int k = 0; k < options.components; ++k) {
    const double frequency = k * kPi / half_period;
    double sum = 0;
    for (int i = 0; i < kSteps; ++i) {
      const double s = stop * (i + 0.5) / kSteps;
      sum +=
          std::min(1.0, (stop - s) / (stop - 1)) * std::exp(envelope * s) * std::cos(frequency * s);
    }
    components.push_back(
        {envelope, frequency, (k == 0 ? 1 : 2) * sum * stop / kSteps / half_period, 0});
  }
  return {components, options.transition};
}

Figures measure(const Kernel& kernel) {
  constexpr int kStepsPerUnit = 4000;
  constexpr int kUnitsOutside = 6;
  Figures figures{.half_height_radius = kernel.half_height_radius()};
  for (int i = 0; i <= kStepsPerUnit; ++i) {
    figures.ripple_inside =
        std::max(figures.ripple_inside, std::abs(kernel.at(1.0 * i / kStepsPerUnit) - 1));
  }
  for (int i = 0; i <= kUnitsOutside * kStepsPerUnit; ++i) {
    const double value = kernel.at(kernel.reach() + 1.0 * i / kStepsPerUnit);
    figures.ripple_outside = std::max(figures.ripple_outside, std::abs(value));
  }
  for (const Component& c : kernel.components()) {
    figures.largest_term = std::max(figures.largest_term, std::hypot(c.cosine, c.sine));
  }
  return figures;
}

}  // namespace bokeh
