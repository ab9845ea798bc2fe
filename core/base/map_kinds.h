#pragma once

#include "bokeh.h"

namespace bokeh {

inline bool has_matte(const bokeh_params& params) {
  return params.map == BOKEH_MAP_MATTE || params.map == BOKEH_MAP_PORTRAIT;
}

// Of any kind, distances too.
inline bool has_depth(const bokeh_params& params) {
  return params.map != BOKEH_MAP_NONE && params.map != BOKEH_MAP_MATTE;
}

}  // namespace bokeh
