#include "api/presets.h"

#include <algorithm>

#include "base/error.h"

namespace bokeh {
namespace {

// What a portrait lacks when these maps are given.
int missing_from_portrait(int map) {
  switch (map) {
    case BOKEH_MAP_NONE: return BOKEH_FIND_PORTRAIT;
    case BOKEH_MAP_MATTE: return BOKEH_FIND_DEPTH;
    case BOKEH_MAP_DEPTH: return BOKEH_FIND_PERSON;
    default: return BOKEH_FIND_NONE;
  }
}

}  // namespace

void apply_preset(int preset, Size frame, bokeh_params& params) {
  require_range("preset", preset, BOKEH_PRESET_NONE, BOKEH_PRESET_DEFOCUS);
  const int side = std::min(frame.width, frame.height);
  require_range("the frame's shorter side", side, 1, BOKEH_MAX_SIDE);
  const auto side_over = [&](double divisor) {
    return std::min<double>(side / divisor, BOKEH_MAX_RADIUS);
  };
  if (preset == BOKEH_PRESET_PORTRAIT) {
    params.radius = side_over(45);
    params.find = missing_from_portrait(params.map);
    params.track = 1;
    if (params.map != BOKEH_MAP_DISTANCE) params.empty = BOKEH_EMPTY_KEEP;
    // At the default threshold, bright texture such as a white shirt's folds turns into discs.
    params.threshold = 0.95;
  } else if (preset == BOKEH_PRESET_CALL) {
    params.radius = side_over(24);
    params.find = BOKEH_FIND_PERSON;
    params.quality = BOKEH_QUALITY_DRAFT;
    params.highlight = 0;
  } else if (preset == BOKEH_PRESET_DEFOCUS) {
    params.radius = side_over(45);
    // boost=bright would wash out daylight.
    params.boost = BOKEH_BOOST_LAMPS;
  }
}

}  // namespace bokeh
