// Samples a round kernel into separable taps that are accurate and cheap in single precision.
//
// A kernel of N complex components is a sum of 2N real separable terms. Those terms can be hundreds
// of times larger than their sum, so two changes of basis are applied, which leave the kernel
// unchanged. The first is a singular value decomposition. It removes the cancellation, which floats
// could not carry, and shows which terms are empty: at a small radius there are fewer taps than
// terms. The second makes as many horizontal taps as possible 0 or 1, so that they need no
// multiplication.
#include "lens/separable_sampler.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bokeh {
namespace {

using Vector = std::span<double>;

// A term is dropped if its largest tap is below this fraction of the strongest term's. That is a
// seventh of the default disc's ripple, so it causes no visible ghost. Raising it drops more terms,
// which is faster and less accurate.
constexpr double kNegligibleTerm = 3e-5;

double dot(Vector p, Vector q) { return std::inner_product(p.begin(), p.end(), q.begin(), 0.0); }

double largest(Vector p) {
  double result = 0;
  for (const double value : p) result = std::max(result, std::abs(value));
  return result;
}

// The sum of a whole symmetric filter, of which `p` holds the taps from the centre outwards.
double total(Vector p) { return 2 * std::accumulate(p.begin(), p.end(), 0.0) - p[0]; }

void scale(Vector p, double factor) {
  for (double& value : p) value *= factor;
}

void add_scaled(Vector to, Vector from, double factor) {
  for (size_t i = 0; i < to.size(); ++i) to[i] += factor * from[i];
}

void rotate(Vector p, Vector q, double cosine, double sine) {
  for (size_t i = 0; i < p.size(); ++i) {
    const double old = p[i];
    p[i] = cosine * old - sine * q[i];
    q[i] = sine * old + cosine * q[i];
  }
}

// Integrates component.wave() from `from` to `to` by three-point Gauss-Legendre quadrature, in
// pieces that are short enough for the fastest oscillation.
std::complex<double> integral(const Component& component, double from, double to) {
  constexpr double kNode = 0.7745966692414834;
  constexpr double kLongestPiece = 0.05;
  const int pieces = std::max(1, static_cast<int>(std::ceil((to - from) / kLongestPiece)));
  const double half = (to - from) / pieces / 2;
  std::complex<double> sum;
  for (int i = 0; i < pieces; ++i) {
    const double middle = from + (2 * i + 1) * half;
    sum += 8.0 * component.wave(middle) +
           5.0 * (component.wave(middle - kNode * half) + component.wave(middle + kNode * half));
  }
  return sum * (half / 9);
}

// The width over which each tap averages the kernel on a downsampled picture, in samples.
// Resampling has already averaged over each sample, and doing so again would only soften the rim.
// The window is therefore only as wide as is needed to keep the fastest component from aliasing,
// and to let a new tap fade in as the radius grows.
double coarse_window(const Kernel& kernel, double unit) {
  constexpr double kNarrowest = 0.2;  // the least width, which lets a new tap fade in
  // The window is wider than the least only if the fastest component's rate, |a + ib| / unit, is
  // well above this, and is a whole sample from twice this on. Raising it narrows the window.
  constexpr double kFastWave = 2.2;
  double fastest = 0;
  for (const Component& c : kernel.components())
    fastest = std::max(fastest, std::sqrt(c.decay * c.decay + c.frequency * c.frequency));
  return std::clamp(fastest / unit / kFastWave - 1, kNarrowest, 1.0);
}

}  // namespace

void SeparableSampler::sample(const Kernel& kernel, Radii unit, Coarse coarse,
                              SeparableTaps& taps) {
  terms_ = 2 * static_cast<int>(kernel.components().size());
  taps.reach_x = integrate(kernel, unit.x, coarse.x, horizontal_);
  if (unit.y == unit.x && coarse.y == coarse.x) {
    vertical_ = horizontal_;
    taps.reach_y = taps.reach_x;
  } else {
    taps.reach_y = integrate(kernel, unit.y, coarse.y, vertical_);
  }
  width_ = taps.reach_x + 1;
  height_ = taps.reach_y + 1;
  apply_weights(kernel);
  orthonormalise_horizontal();
  orthogonalise_vertical();
  drop_negligible_terms();
  pivot_horizontal(taps);
  emit(taps);
}

// Fills `factors` with the real and the imaginary part of each component's wave along one axis, and
// returns their reach in samples. Each tap is the wave's integral over its sample, cut off at
// kernel.reach(). That keeps a thin rim from aliasing, is continuous in the radius, and becomes the
// identity as the radius nears 0.
int SeparableSampler::integrate(const Kernel& kernel, double unit, bool coarse, Factors& factors) {
  unit = std::max(unit, 0.25 / kernel.reach());
  const double half = coarse ? coarse_window(kernel, unit) / 2 : 0.5;
  const int reach = static_cast<int>(std::ceil(kernel.reach() * unit + half - 1));
  const size_t length = reach + 1;
  factors.resize(2 * kernel.components().size() * length);
  size_t term = 0;
  for (const Component& component : kernel.components()) {
    for (int i = 0; i <= reach; ++i) {
      const std::complex<double> tap = integral(component, std::max(i - half, 0.0) / unit,
                                                std::min((i + half) / unit, kernel.reach()));
      const double sides = i == 0 ? 2 : 1;
      factors[term * length + i] = sides * tap.real();
      factors[(term + 1) * length + i] = sides * tap.imag();
    }
    term += 2;
  }
  return reach;
}

// Folds each component's weights A and B into its two vertical factors. With f the horizontal wave
// and g the vertical one:
//     A Re(f g) + B Im(f g) = Re f (A Re g + B Im g) + Im f (B Re g - A Im g).
void SeparableSampler::apply_weights(const Kernel& kernel) {
  int term = 0;
  for (const Component& component : kernel.components()) {
    rotate(vertical(term), vertical(term + 1), component.cosine, -component.sine);
    scale(vertical(term + 1), -1);
    term += 2;
  }
}

// Makes the horizontal factors orthonormal by Gram-Schmidt, and compensates in the vertical ones. A
// term whose horizontal factor depends linearly on the earlier ones becomes 0.
void SeparableSampler::orthonormalise_horizontal() {
  for (int t = 0; t < terms_; ++t) {
    const double before = std::sqrt(dot(horizontal(t), horizontal(t)));
    for (int pass = 0; pass < 2; ++pass) {  // the second removes the first's rounding
      for (int earlier = 0; earlier < t; ++earlier) {
        remove_from(t, earlier, dot(horizontal(t), horizontal(earlier)));
      }
    }
    const double norm = std::sqrt(dot(horizontal(t), horizontal(t)));
    const bool independent = norm > 1e-12 * before;
    scale(horizontal(t), independent ? 1 / norm : 0);
    scale(vertical(t), independent ? norm : 0);
  }
}

// Makes the vertical factors orthogonal by one-sided Jacobi rotations. The horizontal factors are
// rotated with them and stay orthonormal, which completes the singular value decomposition.
void SeparableSampler::orthogonalise_vertical() {
  constexpr int kMaxSweeps = 12;
  bool rotated = true;
  for (int sweep = 0; sweep < kMaxSweeps && rotated; ++sweep) {
    rotated = false;
    for (int p = 0; p < terms_; ++p) {
      for (int q = p + 1; q < terms_; ++q) {
        const double pp = dot(vertical(p), vertical(p));
        const double qq = dot(vertical(q), vertical(q));
        const double pq = dot(vertical(p), vertical(q));
        if (pq * pq <= 1e-8 * pp * qq + 1e-24 * (pp + qq) * (pp + qq)) continue;
        const double zeta = (qq - pp) / (2 * pq);
        const double tangent = 1 / (zeta + std::copysign(std::sqrt(1 + zeta * zeta), zeta));
        const double cosine = 1 / std::sqrt(1 + tangent * tangent);
        rotate(vertical(p), vertical(q), cosine, cosine * tangent);
        rotate(horizontal(p), horizontal(q), cosine, cosine * tangent);
        rotated = true;
      }
    }
  }
}

void SeparableSampler::drop_negligible_terms() {
  const auto strength = [&](int t) { return largest(horizontal(t)) * largest(vertical(t)); };
  double strongest = 0;
  for (int t = 0; t < terms_; ++t) strongest = std::max(strongest, strength(t));
  for (int t = terms_ - 1; t >= 0; --t) {
    if (strength(t) >= kNegligibleTerm * strongest) continue;
    --terms_;
    std::swap_ranges(horizontal(t).begin(), horizontal(t).end(), horizontal(terms_).begin());
    std::swap_ranges(vertical(t).begin(), vertical(t).end(), vertical(terms_).begin());
  }
}

// Gauss-Jordan elimination on the horizontal factors. Afterwards term t is 1 at taps.columns[t],
// and 0 at the other terms' pivot columns. Each pivot is its term's largest tap, which keeps the
// other taps from growing much beyond 1.
void SeparableSampler::pivot_horizontal(SeparableTaps& taps) {
  taps.columns.resize(width_);
  std::iota(taps.columns.begin(), taps.columns.end(), 0);
  for (int t = 0; t < terms_; ++t) {
    const Vector row = horizontal(t);
    const auto weaker = [&](int p, int q) { return std::abs(row[p]) < std::abs(row[q]); };
    std::iter_swap(taps.columns.begin() + t,
                   std::max_element(taps.columns.begin() + t, taps.columns.end(), weaker));
    const int column = taps.columns[t];
    scale(vertical(t), row[column]);
    scale(row, 1 / row[column]);
    for (int other = 0; other < terms_; ++other) {
      if (other != t) remove_from(other, t, horizontal(other)[column]);
    }
  }
}

// Writes the factors to `taps` as floats, scaled so that the whole kernel sums to 1.
void SeparableSampler::emit(SeparableTaps& taps) {
  double energy = 0;
  for (int t = 0; t < terms_; ++t) energy += total(horizontal(t)) * total(vertical(t));
  taps.terms = terms_;
  taps.horizontal.clear();
  taps.vertical.clear();
  for (int t = 0; t < terms_; ++t) {
    for (const int column : std::span(taps.columns).subspan(terms_)) {
      taps.horizontal.push_back(static_cast<float>(horizontal(t)[column]));
    }
  }
  for (int j = 0; j <= taps.reach_y; ++j) {
    for (int t = 0; t < terms_; ++t)
      taps.vertical.push_back(static_cast<float>(vertical(t)[j] / energy));
  }
}

// The opposite change to the vertical factors keeps the sum of the terms the same.
void SeparableSampler::remove_from(int term, int other, double amount) {
  add_scaled(horizontal(term), horizontal(other), -amount);
  add_scaled(vertical(other), vertical(term), amount);
}

}  // namespace bokeh
