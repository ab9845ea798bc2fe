// The passes for the `show` option. They output a map, or a view of what is in focus, instead of
// the blurred picture.
#pragma once

#include "maps/map.h"
#include "passes/depth/focus.h"
#include "passes/finish.h"

namespace bokeh {

// Writes a map as an opaque grey picture. A map is not light, so no transfer function is applied:
// the signal is value * gain, clamped to 0 to 1. A missing map is black. With `is_yuv` only luma
// gets the value, and chroma is neutral.
void show_map(Runner& runner, const std::optional<Map>& map, float gain, bool is_yuv,
              const Output& output);

// Writes the picture tinted red in front of the focus, green in focus and blue behind it. Either
// map may be missing.
void show_focus(Runner& runner, const Input& input, const std::optional<Map>& matte,
                const std::optional<Map>& depth, const Focus& focus, const Output& output);

}  // namespace bokeh
