// Tells from the options which maps (a matte, a depth map or both) control the blur.
#pragma once

#include "bokeh.h"

namespace bokeh {

inline bool finds_matte(const bokeh_params& params) {
  return params.find == BOKEH_FIND_PERSON || params.find == BOKEH_FIND_PORTRAIT;
}

inline bool finds_depth(const bokeh_params& params) {
  return params.find == BOKEH_FIND_DEPTH || params.find == BOKEH_FIND_PORTRAIT;
}

inline bool is_given_matte(const bokeh_params& params) {
  return params.map == BOKEH_MAP_MATTE || params.map == BOKEH_MAP_PORTRAIT;
}

inline bool is_given_depth(const bokeh_params& params) {
  return params.map == BOKEH_MAP_DEPTH || params.map == BOKEH_MAP_PORTRAIT;
}

// The BOKEH_MAP_* in effect, counting both the maps that are given and those that are found.
inline int map_kind(const bokeh_params& params) {
  if (params.find == BOKEH_FIND_NONE) return params.map;
  if (!finds_depth(params) && !is_given_depth(params)) return BOKEH_MAP_MATTE;
  return finds_matte(params) || is_given_matte(params) ? BOKEH_MAP_PORTRAIT : BOKEH_MAP_DEPTH;
}

inline bool has_matte(const bokeh_params& params) {
  return map_kind(params) == BOKEH_MAP_MATTE || map_kind(params) == BOKEH_MAP_PORTRAIT;
}

// Whether there is depth in any form: a depth map, a distance map, or a portrait's depth map.
inline bool has_depth(const bokeh_params& params) {
  return map_kind(params) != BOKEH_MAP_NONE && map_kind(params) != BOKEH_MAP_MATTE;
}

}  // namespace bokeh
