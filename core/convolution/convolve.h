#pragma once

#include <optional>
#include <span>

#include "convolution/repeats.h"
#include "convolution/row_convolver.h"
#include "rows/store.h"

namespace bokeh {

// A blurred weight below this is too near the kernel's ripple to divide by.
inline constexpr float kLeastCover = 0.004F;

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

class Convolve final : public Stage {
 public:
  Port connect(Target target, Port input, const ChannelTaps& taps,
               LastChannel last = LastChannel::light);

  Port last_channel() { return {this, channels() - 1, 1}; }

  // After connecting: the result's last channel is known already.
  void take_weight_from(const Store& store) {
    known_weight_ = &store;
    skips_ = false;
  }

 private:
  void request(Span columns) override;
  void start_row(int y, Row out) override;
  void produce(int y, Span blocks, Row out) override;
  int least_gap() const override { return 2 * reach_x_ + 2 * kBlock; }
  std::span<RowConvolver> in_use() {
    return std::span(convolvers_).first(taps_->has_fringe ? 3 : 1);
  }
  void convolve_with(int taps_of, int channel, Span columns, float* out);
  void match_weights(Span columns);
  void convolve_weight(Span columns);

  const ConvolutionOps* ops_ = nullptr;
  const ChannelTaps* taps_ = nullptr;
  int reach_x_ = 0;
  int reach_y_ = 0;
  const Store* known_weight_ = nullptr;
  bool skips_ = false;
  LastChannel last_ = LastChannel::light;
  std::array<RowConvolver, 3> convolvers_;  // for green, red and blue
  RowBuffer own_weight_;
  Repeats repeats_;
  std::optional<int> last_y_;
  Row out_;
  Row above_;
};

}  // namespace bokeh
