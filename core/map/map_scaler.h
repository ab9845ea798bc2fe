#pragma once

#include <vector>

#include "rows/stage.h"
#include "simd/target.h"

namespace bokeh {

// Stretches one channel to another size: bilinear upwards, by area downwards. Neither overshoots,
// so no depth appears that is not between its neighbours'.
class MapScaler {
  // Each output is the running mean of `taps` inputs, which keeps an even area exactly even.
  struct Stretch {
    void plan(int from_size, int to_size);

    int from = 0;
    int to = 0;
    int taps = 0;
    std::vector<int> first;
    std::vector<float> shares;  // of each input in the mean so far
  };

  using Lerp = void (*)(const float* from, const float* to, float share, float* out, int count);

  class Rows final : public RowStage {
   public:
    Port connect(Lerp lerp, const Stretch& axis, Port source);

   private:
    void produce(int y, Span blocks, Row out) override;

    Lerp lerp_ = nullptr;
    const Stretch* axis_ = nullptr;
  };

  class Columns final : public RowStage {
   public:
    Port connect(const Stretch& axis, Port source);

   private:
    void produce(int y, Span blocks, Row out) override;

    const Stretch* axis_ = nullptr;
  };

 public:
  struct Stages {
    Rows rows;
    Columns columns;
  };

  void plan(Rect from, Rect to);

  // Beyond its edges the result is clamped.
  Port connect(Lerp lerp, Stages& stages, Port input) const;

 private:
  Stretch x_;
  Stretch y_;
};

}  // namespace bokeh
