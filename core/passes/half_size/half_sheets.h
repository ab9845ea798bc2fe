// The first step of the half-size pass: downsamples the picture and its depth, and splits the
// samples on depth edges into two surfaces. half_size_ops.h defines sheets.
#pragma once

#include "passes/depth/scene.h"

namespace bokeh {

// Gives the scene's front sheet and then its back sheet, at scene.level(), which is half or quarter
// size. A portrait's subject is left out, so the sheets have no coverage there.
//
// With `looks_between_hairs`, bright lights that show through the subject's hair are added to the
// background. That costs decoding the subject's outline at full size.
Port make_half_size_sheets(Graph& graph, const Scene& scene, bool looks_between_hairs);

}  // namespace bokeh
