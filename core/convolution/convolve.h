#pragma once

#include <optional>

#include "convolution/repeats.h"
#include "convolution/row_convolver.h"
#include "rows/stage.h"

namespace bokeh {

// A blurred weight below this is too near the kernel's ripple to divide by.
inline constexpr float kLeastCover = 0.004F;

// What the last channel is. A weight is expected to be mostly even, and where a matte's is 0 the
// other channels are too.
enum class LastChannel { light, alpha, matte_weight };

class Convolve final : public Stage {
 public:
  Port connect(Target target, Port input, const Taps& taps, LastChannel last = LastChannel::light);

 private:
  void request(Span columns) override;
  void produce(int y, Span blocks, Row out) override;
  void convolve(int channel, Span columns, Row out);
  void convolve_weight(Row out, int count);
  void convolve_weighted(Row out, int count);

  const Footprint* footprint_ = nullptr;
  LastChannel last_ = LastChannel::light;
  RowConvolver convolver_;
  Repeats repeats_;
  std::optional<int> last_y_;
  Row last_out_;
};

}  // namespace bokeh
