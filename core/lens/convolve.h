// The graph stage that convolves a picture with a blur kernel.
#pragma once

#include <span>

#include "lens/row_convolver.h"
#include "rows/store.h"

namespace bokeh {

// A blurred weight below this is comparable to the kernel's ripple, so dividing by it is unsafe.
inline constexpr float kRippleWeight = 0.004F;

// What a picture's last channel holds: light like the others, or a weight (such as alpha) by which
// the others are premultiplied. A weight is often 1 over large areas, where it need not be
// convolved.
enum class LastChannel { light, weight };

// The taps for each channel of a picture. Normally all channels use `green`. With a colour fringe,
// the first three channels are R, G and B, and red and blue have taps of their own radii.
struct ChannelTaps {
  Taps green;  // also for every channel that has no taps of its own
  bool has_fringe = false;
  Taps red = {};
  Taps blue = {};

  const Taps& of(int channel) const {
    return !has_fringe || channel % 2 != 0 || channel > 2 ? green : channel == 0 ? red : blue;
  }

  // The largest reach of any channel's taps, in samples from the centre.
  int reach_x() const {
    return std::max(
        {footprint_of(of(0)).reach_x, footprint_of(green).reach_x, footprint_of(of(2)).reach_x});
  }
  int reach_y() const {
    return std::max(
        {footprint_of(of(0)).reach_y, footprint_of(green).reach_y, footprint_of(of(2)).reach_y});
  }
};

// What is known about the last channel of a picture that is to be convolved.
struct LastChannelHints {
  LastChannel kind = LastChannel::light;
  Region uneven = {};             // a weight is exactly 1 outside this region
  const Store* result = nullptr;  // the convolved weight, if it has been stored already
};

// Adds a stage that convolves every channel of `source` with its taps, and gives the same channels
// at the same resolution. `taps` must outlive the graph's use of the stage.
Port convolve(Graph& graph, const Port& source, const ChannelTaps& taps,
              const LastChannelHints& last = {});

}  // namespace bokeh
