#pragma once

#include "bokeh.h"

namespace bokeh {

// The BOKEH_MAP_* that is given or found.
inline int map_kind(const bokeh_params& params) {
  switch (params.find) {
    case BOKEH_FIND_PERSON: return BOKEH_MAP_MATTE;
    case BOKEH_FIND_DEPTH: return BOKEH_MAP_DEPTH;
    case BOKEH_FIND_PORTRAIT: return BOKEH_MAP_PORTRAIT;
    default: return params.map;
  }
}

inline bool has_matte(const bokeh_params& params) {
  return map_kind(params) == BOKEH_MAP_MATTE || map_kind(params) == BOKEH_MAP_PORTRAIT;
}

// Of any kind, distances too.
inline bool has_depth(const bokeh_params& params) {
  return map_kind(params) != BOKEH_MAP_NONE && map_kind(params) != BOKEH_MAP_MATTE;
}

}  // namespace bokeh
