#pragma once

#include <span>

#include "convolution/row_convolver.h"
#include "rows/store.h"

namespace bokeh {

// A blurred weight below this is too near the kernel's ripple to divide by.
inline constexpr float kRippleWeight = 0.004F;

// What the last channel is. A weight, such as alpha, is expected to be mostly even.
enum class LastChannel { light, weight };

// The taps of a picture's channels. With a fringe, the first three are R, G and B, and red and blue
// have their own.
struct ChannelTaps {
  Taps green;  // and all the rest
  bool has_fringe = false;
  Taps red = {};
  Taps blue = {};

  const Taps& of(int channel) const {
    return !has_fringe || channel % 2 != 0 || channel > 2 ? green : channel == 0 ? red : blue;
  }

  // The farthest that any of them reaches.
  int reach_x() const {
    return std::max(
        {footprint_of(of(0)).reach_x, footprint_of(green).reach_x, footprint_of(of(2)).reach_x});
  }
  int reach_y() const {
    return std::max(
        {footprint_of(of(0)).reach_y, footprint_of(green).reach_y, footprint_of(of(2)).reach_y});
  }
};

class Convolve final : public RowStage {
 public:
  // If the last channel is a weight, the result's is that of a weight of 1 outside `uneven`.
  Port connect(Target target, Port source, const ChannelTaps& taps,
               LastChannel last = LastChannel::light, const Region& uneven = {});

  Port last_channel() { return {this, channels() - 1, 1}; }

  // After connecting: the result's last channel is known already.
  void take_weight_from(const Store& store) { known_weight_ = &store; }

 private:
  void start_tile() override;
  void produce(int y, Span blocks, Row out) override;
  int least_gap() const override { return 2 * read(0).x.reach + 2 * kBlock; }
  std::span<RowConvolver> in_use() {
    return std::span(convolvers_).first(taps_->has_fringe ? 3 : 1);
  }
  void convolve_with(int taps_of, int channel, Span run, float* out);
  void convolve_weight(int y, Span blocks, float* out);

  const ConvolutionOps* ops_ = nullptr;
  const ChannelTaps* taps_ = nullptr;
  const Store* known_weight_ = nullptr;
  LastChannel last_ = LastChannel::light;
  Region uneven_;
  Runs uneven_runs_;
  float even_weight_ = 1;                   // what the taps make of a weight of 1, to the last bit
  std::array<RowConvolver, 3> convolvers_;  // for green, red and blue
  RowBuffer scratch_;
};

}  // namespace bokeh
