// Fits complex Gaussians to a radial profile.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "lens/kernel.h"

namespace bokeh {

struct FitPoint {
  double r = 0;
  double value = 0;
  double weight = 1;
};

struct FitProblem {
  std::vector<FitPoint> points;  // short of the stop band, which the fit adds
  double transition = Kernel::kDefaultTransition;
  double stop_weight = 1;
  int components = 0;
  int norm =
      0;  // the power of the errors whose sum is minimised: a power of two, large for equiripple
};

// Hears of each stage, and the largest weighted error after it.
using Progress = std::function<void(std::string_view stage, double error)>;

// Needs no starting point, and gives the same result each time.
Kernel fit(const FitProblem& problem, const Progress& progress);

}  // namespace bokeh
