#pragma once

#include <vector>

#include "kernels/kernel.h"
#include "kernels/taps.h"

namespace bokeh {

// Turns a round kernel into separable taps. It keeps its scratch between calls.
class SeparableSampler {
 public:
  // `unit` is the number of samples in one unit of the kernel's r.
  void sample(const Kernel& kernel, Radii unit, Coarse coarse, SeparableTaps& taps);

 private:
  // One row of taps, from the centre outwards, for each real term.
  using Factors = std::vector<double>;

  static int integrate(const Kernel& kernel, double unit, bool coarse, Factors& factors);
  void weigh(const Kernel& kernel);
  void orthonormalise_horizontal();
  void orthogonalise_vertical();
  void drop_negligible_terms();
  void pivot_horizontal(SeparableTaps& taps);
  void emit(SeparableTaps& taps);

  // Takes `amount` of one term's horizontal factor out of another's.
  void remove_from(int term, int other, double amount);

  std::span<double> horizontal(int term) {
    return std::span(horizontal_).subspan(term * width_, width_);
  }
  std::span<double> vertical(int term) {
    return std::span(vertical_).subspan(term * height_, height_);
  }

  int terms_ = 0;
  size_t width_ = 0;
  size_t height_ = 0;
  Factors horizontal_;
  Factors vertical_;
};

}  // namespace bokeh
