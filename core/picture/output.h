// Writes signals to the caller's planes.
#pragma once

#include "picture/noise.h"

namespace bokeh {

// Where a pass puts its result, and what is done to the result on the way.
struct Output {
  Picture picture;
  int plane_mask = 0;            // a bit for each plane that is to be written
  const Noise* noise = nullptr;  // grain and dither to add
  float source_share = 0;        // the least weight, 0 to 1, of the unblurred source in any pixel
};

// A second source of the signals to write (see signals.h), which gives the same values as the main
// source outside the region `except`, and takes less work. For example, far from a matte's subject
// the result is simply the blurred background, so the stages that composite the subject need not
// run.
struct Shortcut {
  Signals signals = {};
  Region except = {};
};

// Adds the sinks that write the signals to the output's planes. With a shortcut, `signals` are
// computed only within shortcut.except, and shortcut.signals are written everywhere else.
void write_signals(Graph& graph, const Output& output, const Signals& signals,
                   const Shortcut& shortcut = {});

}  // namespace bokeh
