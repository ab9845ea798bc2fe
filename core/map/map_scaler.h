#pragma once

#include <vector>

#include "rows/stage.h"
#include "simd/target.h"

namespace bokeh {

// Stretches one channel to another size: bilinear upwards, by area downwards. Neither overshoots,
// so no depth appears that is not between its neighbours'.
class MapScaler {
  // Each output is the running mean of `taps` inputs, which keeps an even area exactly even.
  struct Axis {
    void plan(int from_size, int to_size);

    int from = 0;
    int to = 0;
    int taps = 0;
    std::vector<int> first;
    std::vector<float> shares;  // of each input in the mean so far
  };

  using Lerp = void (*)(const float* from, const float* to, float share, float* out, int count);

  class Rows final : public Stage {
   public:
    Port connect(Lerp lerp, const Axis& axis, Port input);

   private:
    void request(Span columns) override;
    void produce(int y, Span blocks, Row out) override;

    Lerp lerp_ = nullptr;
    const Axis* axis_ = nullptr;
  };

  class Columns final : public Stage {
   public:
    Port connect(const Axis& axis, Port input);

   private:
    Span inside(Span columns) const;
    void request(Span columns) override;
    void produce(int y, Span blocks, Row out) override;

    const Axis* axis_ = nullptr;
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
  Axis x_;
  Axis y_;
};

}  // namespace bokeh
