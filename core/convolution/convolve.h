#pragma once

#include <vector>

#include "convolution/convolution_ops.h"
#include "convolution/repeats.h"
#include "rows/stage.h"

namespace bokeh {

// A blurred weight below this is too near the kernel's ripple to divide by.
inline constexpr float kLeastCover = 0.004F;

class Convolve final : public Stage {
 public:
  // With `has_weight`, the last channel is expected to be mostly even.
  Port connect(Target target, Port input, const Taps& taps, bool has_weight = false);

 private:
  void request(Span columns) override;
  void produce(int y, Span blocks, Row out) override;
  void convolve(int channel, Span columns, Row out);
  void convolve_weight(int y, Span blocks, Row out);

  const ConvolutionOps* ops_ = nullptr;
  const Taps* taps_ = nullptr;
  const Footprint* footprint_ = nullptr;
  std::vector<Row> rows_;
  std::vector<const float*> rows_of_channel_;
  RowBuffer sums_;
  int stretch_ = 0;
  bool has_weight_ = false;
  Repeats repeats_;
  int last_y_ = 0;
  Row last_out_;
};

}  // namespace bokeh
