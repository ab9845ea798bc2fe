// The defaults and checks of the structs that callers of the C API pass in. Those of bokeh_params
// are in options.h.
#pragma once

#include <algorithm>
#include <cstring>

#include "api/options.h"
#include "base/error.h"
#include "bokeh.h"
#include "lens/lens.h"

struct bokeh_shape {
  bokeh::Shape shape;
};

namespace bokeh {

bokeh_image default_image();
bokeh_config default_config();

// Returns a full-size copy of a caller's struct. A program that was built against an older header
// passes a shorter struct, and the fields that it lacks keep their `defaults`. `name` is for
// errors.
template <class Struct>
Struct completed(const Struct* given, Struct defaults, const char* name) {
  if (given == nullptr) refuse("the ", name, " must not be NULL");
  if (given->size <= sizeof(size_t))
    refuse("the ", name, " must be set up by its defaults function");
  std::memcpy(&defaults, given, std::min(given->size, sizeof(Struct)));
  return defaults;
}

// These throw an Error that names the cause.
void check_config(const bokeh_config& config);
void check_same_layout(const bokeh_image& source, const bokeh_image& destination);

}  // namespace bokeh
