// The last steps that the blurring passes share: add grain and dither, mix the source back in where
// the picture is sharp, and write the result.
#pragma once

#include "picture/light.h"
#include "picture/output.h"

namespace bokeh {

// A pass's result, encoded to signals but not yet written, and how to finish it.
struct Blurred {
  Signals signals;

  // Per pixel, from 0 to 1: how much of the source's grain has survived the blur. If this is
  // missing, none has.
  Port own_grain = {};
  // Per pixel, from 0 to 1: the weight with which the source's signal replaces the blurred one. If
  // this is missing, the whole picture has been blurred.
  Port source_share = {};
  Region sharp = {};  // source_share is 0 outside this region

  // Whether the pass has already mixed in Output::source_share, which applies to every pixel. The
  // matte pass has, because it mixes in the source before the grain is added and before its two
  // paths are cross-faded. Another order would change output that docs/frame-hashes.md promises to
  // keep.
  bool has_output_share = false;
  // Cheaper signals that equal `signals` outside a region, where no source is mixed in. Optional.
  Shortcut shortcut = {};
};

// Adds the stages that give the blurred picture its grain and dither, mix the source back in where
// it is sharp, and write the result to `output`.
void finish(Graph& graph, const Input& input, const Output& output, const Blurred& blurred);

}  // namespace bokeh
