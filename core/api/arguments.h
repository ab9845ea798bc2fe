// The C API's structs: their defaults, and what is allowed in them.
#pragma once

#include <algorithm>
#include <cstring>

#include "base/error.h"
#include "bokeh.h"
#include "kernels/lens.h"

struct bokeh_shape {
  bokeh::Shape shape;
};

namespace bokeh {

bokeh_image default_image();
bokeh_params default_params();
bokeh_config default_config();

// A caller's struct, which may be older and shorter than ours, over the defaults.
template <class Struct>
Struct completed(const Struct* given, Struct defaults, const char* name) {
  if (given == nullptr) refuse("the ", name, " must not be NULL");
  if (given->size <= sizeof(size_t))
    refuse("the ", name, " must be set up by its defaults function");
  std::memcpy(&defaults, given, std::min(given->size, sizeof(Struct)));
  return defaults;
}

void check_config(const bokeh_config& config);
void check_params(const bokeh_params& params);
void check_same_layout(const bokeh_image& source, const bokeh_image& destination);

}  // namespace bokeh
