// The weights A and B enter linearly, so for any rates a and b they are solved for, and
// Levenberg-Marquardt moves only the rates (variable projection). That follows the narrow curved
// valleys which the heavy cancellation makes, where moving all four numbers alike crawls.
#include "design/fit.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/error.h"

namespace bokeh {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// Slower envelopes would still be alive beyond the last point of the stop band.
constexpr double kSlowestDecay = 0.35;
constexpr double kStopBandLength = 16;  // in r^2
constexpr int kStopBandPoints = 640;

// Each weight times this counts as an error, which keeps two components from merging into huge
// opposite terms for no gain.
constexpr double kWeightPenalty = 1e-10;

struct Candidate {
  VectorXd rates;    // log(a - kSlowestDecay) and b, for each component
  VectorXd weights;  // A and B
  MatrixXd basis;    // what each weight multiplies, at each point
  ArrayXd errors;    // weighted
  double cost = 0;   // their norm
};

double decay_of(double rate) { return kSlowestDecay + std::exp(std::min(rate, 7.0)); }

class Fitter {
 public:
  Fitter(const FitProblem& problem, double stop_weight, int norm) : norm_(norm) {
    std::vector<FitPoint> points = problem.points;
    const double start = (1 + problem.transition) * (1 + problem.transition);
    for (int i = 0; i < kStopBandPoints; ++i) {
      const double along =
          static_cast<double>(i) / (kStopBandPoints - 1);  // ripples crowd at the edge
      points.push_back({std::sqrt(start + kStopBandLength * along * along), 0, stop_weight});
    }
    const auto count = static_cast<Index>(points.size());
    square_.resize(count);
    weight_.resize(count);
    target_.resize(count);
    for (Index i = 0; i < count; ++i) {
      square_[i] = points[i].r * points[i].r;
      weight_[i] = points[i].weight;
      target_[i] = points[i].weight * points[i].value;
    }
  }

  // The best weights for these rates. `emphasis` is where the search for them starts.
  Candidate solve(const VectorXd& rates, ArrayXd emphasis = {}) const {
    const Index points = square_.size();
    const Index size = rates.size();
    Candidate result{rates, {}, MatrixXd::Zero(points + size, size), {}};
    for (Index k = 0; k < size; k += 2) {
      for (Index i = 0; i < points; ++i) {
        const double fading = decay_of(rates[k]) * square_[i];
        if (fading > 60) continue;
        const auto wave = std::polar(weight_[i] * std::exp(-fading), rates[k + 1] * square_[i]);
        result.basis(i, k) = wave.real();
        result.basis(i, k + 1) = wave.imag();
      }
    }
    result.basis.bottomRows(size).diagonal().setConstant(kWeightPenalty);
    if (emphasis.size() == 0) emphasis = ArrayXd::Ones(points + size);
    const VectorXd wanted = padded(target_, size);
    set_weights(result, least_squares(result.basis, wanted, emphasis));
    return result;
  }

  Candidate optimise(Candidate best, int most_steps) const {
    set_weights(best, best.weights);
    refine_weights(best, 8);
    double damping = 1e-3;
    for (int step = 0, stalls = 0; step < most_steps && stalls < 3 && damping < 1e6; ++step) {
      Candidate next = moved(best, damping);
      if (next.cost < best.cost) {
        stalls = next.cost > best.cost * (1 - 2e-5) ? stalls + 1 : 0;
        best = std::move(next);
        damping = std::max(damping / 5, 1e-12);
      } else {
        damping *= 6;
      }
    }
    return best;
  }

 private:
  static VectorXd padded(const ArrayXd& values, Index zeros) {
    VectorXd result = VectorXd::Zero(values.size() + zeros);
    result.head(values.size()) = values.matrix();
    return result;
  }

  static VectorXd least_squares(const MatrixXd& matrix, const VectorXd& wanted,
                                const ArrayXd& emphasis) {
    const MatrixXd scaled = emphasis.matrix().asDiagonal() * matrix;
    return scaled.householderQr().solve((emphasis * wanted.array()).matrix());
  }

  // (|error| / largest)^(norm / 2)
  ArrayXd relative_to_half_power(const ArrayXd& errors) const {
    ArrayXd result = errors.abs() / errors.abs().maxCoeff();
    for (int power = 2; power < norm_; power *= 2)
      result = (result < 1e-20).select(0, result.square());
    return result;
  }

  // The row weights with which least squares takes a Newton step on the norm.
  ArrayXd emphasis_of(const ArrayXd& errors) const {
    if (norm_ == 2) return ArrayXd::Ones(errors.size());
    const ArrayXd relative = errors.abs() / errors.abs().maxCoeff();
    return relative_to_half_power(errors) / relative.max(1e-9) + 1e-3;
  }

  void set_weights(Candidate& candidate, const VectorXd& weights) const {
    candidate.weights = weights;
    candidate.errors = candidate.basis * weights - padded(target_, weights.size());
    candidate.cost =
        candidate.errors.abs().maxCoeff() *
        std::pow(relative_to_half_power(candidate.errors).square().mean(), 1.0 / norm_);
  }

  void refine_weights(Candidate& candidate, int rounds) const {
    for (int round = 0; round < rounds && norm_ > 2; ++round) {
      const VectorXd start = candidate.weights;
      const VectorXd step =
          least_squares(candidate.basis, -candidate.errors, emphasis_of(candidate.errors));
      // Newton's step is 1 / (norm - 1) of this one; far from the optimum a longer one does better.
      double best_share = 0;
      double least = candidate.cost;
      for (int halvings = 0; (1 << halvings) <= 2 * norm_; ++halvings) {
        const double share = std::ldexp(static_cast<double>(norm_) / (norm_ - 1), -halvings);
        set_weights(candidate, start + share * step);
        if (candidate.cost < least) std::tie(best_share, least) = std::pair(share, candidate.cost);
      }
      set_weights(candidate, start + best_share * step);
    }
  }

  Candidate moved(const Candidate& from, double damping) const {
    const Index size = from.rates.size();
    const Index rows = from.errors.size();
    const ArrayXd square = padded(square_, size).array();
    MatrixXd slopes = MatrixXd::Zero(rows + size, 2 * size);
    slopes.topLeftCorner(rows, size) = from.basis;
    for (Index k = 0; k < size; k += 2) {
      const ArrayXd cosine = from.basis.col(k).array() * square;
      const ArrayXd sine = from.basis.col(k + 1).array() * square;
      const double growth = decay_of(from.rates[k]) - kSlowestDecay;
      slopes.col(size + k).head(rows) =
          -growth * (from.weights[k] * cosine + from.weights[k + 1] * sine);
      slopes.col(size + k + 1).head(rows) = from.weights[k + 1] * cosine - from.weights[k] * sine;
    }
    const ArrayXd emphasis = emphasis_of(from.errors);
    const double scale = (emphasis * from.errors).matrix().norm();
    slopes.bottomRightCorner(size, size).diagonal().setConstant(std::sqrt(damping) * scale);
    ArrayXd all_emphasis = ArrayXd::Ones(rows + size);
    all_emphasis.head(rows) = emphasis;
    const VectorXd step =
        least_squares(slopes, -padded(from.errors, size), all_emphasis) / (norm_ - 1);

    Candidate next = solve(from.rates + step.tail(size), emphasis);
    if (norm_ == 2) return next;
    // Aim at the errors that the step predicted, which takes out the valley's curve.
    const ArrayXd predicted = from.errors + (slopes.topRows(rows) * step).array();
    set_weights(next, next.weights +
                          least_squares(next.basis, (predicted - next.errors).matrix(), emphasis));
    refine_weights(next, 1);
    return next;
  }

  int norm_;
  ArrayXd square_;
  ArrayXd weight_;
  ArrayXd target_;
};

// Good designs have frequencies near the odd harmonics of the rim, and similar envelopes.
std::vector<VectorXd> starting_rates(const FitProblem& problem) {
  const double rim = (1 + problem.transition / 2) * (1 + problem.transition / 2);
  std::vector<VectorXd> starts;
  for (const double spacing : {1.0, 1.3, 1.8}) {
    for (const double decay : {0.4, 0.8, 1.4}) {
      VectorXd rates(2 * problem.components);
      for (Index k = 0; k < problem.components; ++k) {
        rates[2 * k] = std::log(decay * problem.components);
        rates[2 * k + 1] = (static_cast<double>(k) + 0.5) * spacing * std::numbers::pi / rim;
      }
      starts.push_back(rates);
    }
  }
  return starts;
}

Kernel kernel_of(const Candidate& candidate, double transition) {
  std::vector<Component> components;
  for (Index k = 0; k < candidate.rates.size(); k += 2) {
    const double sign = candidate.rates[k + 1] < 0 ? -1 : 1;
    components.push_back({decay_of(candidate.rates[k]), sign * candidate.rates[k + 1],
                          candidate.weights[k], sign * candidate.weights[k + 1]});
  }
  std::sort(components.begin(), components.end(),
            [](const Component& p, const Component& q) { return p.frequency < q.frequency; });
  return {components, transition};
}

}  // namespace

Kernel fit(const FitProblem& problem, const Progress& progress) {
  constexpr int kSteps = 120;
  const auto report = [&](const std::string& stage, const Candidate& candidate) {
    if (progress) progress(stage, candidate.errors.abs().maxCoeff());
  };

  // Least squares from each start, with the stop band's weight raised in steps.
  Candidate best;
  int tried = 0;
  const std::vector<VectorXd> starts = starting_rates(problem);
  for (const VectorXd& start : starts) {
    Candidate candidate{.rates = start, .weights = {}, .basis = {}, .errors = {}};
    for (const double share : {0.0, 0.5, 1.0}) {
      const Fitter fitter(problem, std::pow(problem.stop_weight, share), 2);
      candidate = fitter.optimise(fitter.solve(candidate.rates), kSteps / 2);
    }
    candidate = Fitter(problem, problem.stop_weight, std::min(8, problem.norm))
                    .optimise(candidate, kSteps / 4);
    if (tried++ == 0 || candidate.cost < best.cost) best = candidate;
    report(concat("start ", tried, " of ", starts.size()), best);
  }

  for (int norm = 8; norm <= problem.norm; norm *= 2) {
    best = Fitter(problem, problem.stop_weight, norm).optimise(best, kSteps);
    report(concat("norm ", norm, " of ", problem.norm), best);
  }
  return kernel_of(best, problem.transition);
}

}  // namespace bokeh
