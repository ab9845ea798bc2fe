// Evaluates, measures and softens the radial profile of a round kernel.
#include "lens/kernel.h"

#include <algorithm>
#include <numbers>

#include "base/error.h"
#include "base/portable_math.h"

namespace bokeh {
namespace {

// How many steps from r = 0 to reach() are sampled to integrate or search the profile.
constexpr int kScanSteps = 256;

}  // namespace

std::complex<double> Component::wave(double x) const {
  return portable_exp(-decay * x * x) * portable_phasor(frequency * x * x);
}

double Component::at(double r) const {
  const std::complex<double> value = wave(r);
  return cosine * value.real() + sine * value.imag();
}

Kernel::Kernel(std::span<const Component> components, double transition)
    : count_(components.size()), transition_(transition) {
  require_range("the number of components", static_cast<double>(count_), 1, kMaxComponents);
  std::copy(components.begin(), components.end(), components_.begin());
}

double Kernel::at(double r) const {
  double sum = 0;
  for (const Component& component : components()) sum += component.at(r);
  return sum;
}

double Kernel::mean() const {
  double sum = 0;
  for (int i = 0; i < kScanSteps; ++i) {
    const double share = (i + 0.5) / kScanSteps;
    sum += 2 * share * at(share * reach());
  }
  return sum / kScanSteps;
}

bool Kernel::can_be_normalised() const {
  constexpr int kSteps = 4 * kScanSteps;
  // The integral over the square must exceed this fraction of the integral over the disc.
  constexpr double kLeastShare = 0.2;
  double over_square = 0;
  for (const Component& c : components()) {
    std::complex<double> along;
    for (int i = 0; i < kSteps; ++i) along += c.wave((i + 0.5) / kSteps * reach());
    const std::complex<double> both = portable_product(along, along) * (4.0 / kSteps / kSteps);
    over_square += c.cosine * both.real() + c.sine * both.imag();
  }
  return over_square > kLeastShare * std::numbers::pi * std::abs(mean());
}

double Kernel::height() const {
  double peak = 0;
  for (int i = 0; i <= kScanSteps; ++i) peak = std::max(peak, at(reach() * i / kScanSteps));
  return peak;
}

double Kernel::half_height_radius() const {
  const double half = height() / 2;
  if (at(reach()) >= half) return 0;
  int step = kScanSteps - 1;
  while (step > 0 && at(reach() * step / kScanSteps) < half) --step;
  double inside = reach() * step / kScanSteps;
  double outside = reach() * (step + 1) / kScanSteps;
  for (int i = 0; i < 32; ++i) {
    const double middle = (inside + outside) / 2;
    (at(middle) < half ? outside : inside) = middle;
  }
  return inside;
}

Kernel Kernel::softened(double sigma) const {
  // How far the cut-off moves outwards to hold the Gaussian's tail, in standard deviations.
  constexpr double kTailSigmas = 3.3;
  Kernel soft = *this;
  soft.transition_ += kTailSigmas * sigma;
  for (Component& c : std::span(soft.components_).first(count_)) {
    // In two dimensions the blur turns w exp(-z r^2) into (w / s) exp(-(z / s) r^2), where
    // s = 1 + 2 z sigma^2. Here z = a - ib and w = A - iB, so all is done on conjugates.
    const double re = 1 + 2 * sigma * sigma * c.decay;
    const double im = 2 * sigma * sigma * c.frequency;
    const std::complex<double> inverse = std::complex(re, -im) / (re * re + im * im);
    const std::complex<double> z = portable_product({c.decay, c.frequency}, inverse);
    const std::complex<double> w = portable_product({c.cosine, c.sine}, inverse);
    c = {z.real(), z.imag(), w.real(), w.imag()};
  }
  return soft;
}

}  // namespace bokeh
