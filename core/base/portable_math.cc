// exp, cos and sin by range reduction and Taylor series.
#include "base/portable_math.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace bokeh {
namespace {

constexpr int kSeriesTerms = 16;

constexpr auto kInverseFactorial = [] {
  std::array<double, kSeriesTerms> table{1.0};
  for (int n = 1; n < kSeriesTerms; ++n) table[n] = table[n - 1] / n;
  return table;
}();

// The sum over k of x^k / (first + k * stride)!, by Horner's rule. That is the series of exp(x) for
// (x, 0, 1), of cos(a) for (-a^2, 0, 2), and of sin(a) / a for (-a^2, 1, 2).
double series(double x, int first, int stride) {
  double sum = 0;
  for (int n = kSeriesTerms - stride + first; n >= 0; n -= stride) {
    sum = sum * x + kInverseFactorial[n];
  }
  return sum;
}

}  // namespace

double portable_exp(double x) {
  x = std::clamp(x, -1000.0, 1000.0);
  const double doublings = std::floor(x * std::numbers::log2e + 0.5);
  return std::ldexp(series(x - doublings * std::numbers::ln2, 0, 1), static_cast<int>(doublings));
}

std::complex<double> portable_phasor(double angle) {
  constexpr double kQuarter = std::numbers::pi / 2;
  const double quarters = std::floor(angle / kQuarter + 0.5);
  const double rest = angle - quarters * kQuarter;
  const double cosine = series(-rest * rest, 0, 2);
  const double sine = rest * series(-rest * rest, 1, 2);
  switch (static_cast<int>(quarters - 4 * std::floor(quarters / 4))) {
    case 0: return {cosine, sine};
    case 1: return {-sine, cosine};
    case 2: return {-cosine, -sine};
    default: return {sine, -cosine};
  }
}

std::complex<double> portable_product(std::complex<double> p, std::complex<double> q) {
  return {p.real() * q.real() - p.imag() * q.imag(), p.real() * q.imag() + p.imag() * q.real()};
}

}  // namespace bokeh
