// Samples a round Kernel into SeparableTaps.
#pragma once

#include <vector>

#include "lens/kernel.h"
#include "lens/taps.h"

namespace bokeh {

// Turns a round kernel into a sum of terms, each the product of a horizontal and a vertical
// one-dimensional filter (its two factors). It keeps its scratch memory between calls.
class SeparableSampler {
 public:
  // Fills `taps`, normalised to sum to 1. `unit` is the number of samples in one unit of the
  // kernel's r, along each axis. Along the axes in `coarse`, a tap may average less than its whole
  // sample.
  void sample(const Kernel& kernel, Radii unit, Coarse coarse, SeparableTaps& taps);

 private:
  // The one-dimensional filters of all terms along one axis, one after another. They are symmetric,
  // so each holds only the taps from the centre outwards.
  using Factors = std::vector<double>;

  static int integrate(const Kernel& kernel, double unit, bool coarse, Factors& factors);
  void apply_weights(const Kernel& kernel);
  void orthonormalise_horizontal();
  void orthogonalise_vertical();
  void drop_negligible_terms();
  void pivot_horizontal(SeparableTaps& taps);
  void emit(SeparableTaps& taps);

  // Subtracts `amount` times the horizontal factor of `other` from that of `term`, without changing
  // the kernel.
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
