#pragma once

#include <vector>

#include "kernels/kernel.h"
#include "kernels/taps.h"

namespace bokeh {

// Turns a round kernel into separable taps. It keeps its scratch between calls.
class SeparableSampler {
 public:
  // `unit` is the number of samples in one unit of the kernel's r.
  void sample(const Kernel& kernel, Radii unit, Taps& taps);

 private:
  // One row of taps, from the centre outwards, for each real term.
  using Factors = std::vector<double>;

  static int integrate(const Kernel& kernel, double unit, Factors& factors);
  void weigh(const Kernel& kernel);
  void orthonormalise_horizontal();
  void orthogonalise_vertical();
  void emit(Taps& taps);

  std::span<double> horizontal(int term);
  std::span<double> vertical(int term);

  int terms_ = 0;
  Factors horizontal_;
  Factors vertical_;
};

}  // namespace bokeh
