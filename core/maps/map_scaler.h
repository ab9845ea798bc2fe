// Resamples a map to an arbitrary size.
#pragma once

#include <vector>

#include "rows/graph.h"

namespace bokeh {

// Resamples one channel: bilinearly when enlarging, and by area averaging when reducing. Neither
// overshoots, so every output depth lies between the depths of its inputs.
class MapScaler {
 public:
  // The resampling weights for one axis, from `from` samples to `to`. Each output is computed from
  // `taps` inputs as a running mean, which keeps a constant area exactly constant:
  //   mean += (input[k] - mean) * shares[k]
  struct Stretch {
    void plan(int from_size, int to_size);

    int from = 0;
    int to = 0;
    int taps = 0;
    std::vector<int> first;     // for each output, the index of its first input
    std::vector<float> shares;  // for each output and tap: its weight / the sum of weights so far
  };

  // Whether the arithmetic may use fused multiply-add. Without it, the bits are the same on every
  // CPU.
  enum class Arithmetic { fused, unfused };

  // Computes the weights for scaling from the size of `from` to the size of `to`.
  void plan(Rect from, Rect to);

  // Adds the stages that scale one channel as plan() set up, or returns `input` if the size is
  // unchanged. Outside its edges, the result repeats its outermost pixels.
  Port scale(Graph& graph, const Port& input, Arithmetic arithmetic = Arithmetic::fused) const;

 private:
  Stretch x_;
  Stretch y_;
};

}  // namespace bokeh
