// The steps that prepare a map, and the cache of the last result.
#include "maps/map_chain.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "maps/extremes.h"
#include "maps/tuning.h"
#include "rows/morphology.h"

namespace bokeh {
namespace {

using namespace map_tuning;

// Chooses how to refine a map of size `image`. A model's edges are soft over a few of its own
// pixels, whatever size its output was later scaled to, so a depth map is refined at any size. A
// matte is refined only if it is enlarged: at the frame's size, its softness is taken as intended.
Refinement refinement_for(Size image, const bokeh_params& params, Size frame, int map_halvings) {
  const double enlarged =
      std::min(1.0 * frame.width / image.width, 1.0 * frame.height / image.height);
  const bool is_matte = params.map == BOKEH_MAP_MATTE;
  if (params.refine == 0 || (is_matte && enlarged <= 1)) return {};
  const double softness =
      std::max(enlarged / 2, is_matte ? 0 : std::min(frame.width, frame.height) / kModelSide);
  const int halvings =
      std::clamp(std::ilogb(softness) + 1 - map_halvings, 1, Refinement::kMostHalvings);
  if (is_matte)
    return {halvings, kLeastMatteStep, static_cast<float>(std::min(enlarged, kMostMatteGain))};
  const float step_factor = enlarged > 1 ? 1 : kFullSizeStepFactor;
  return {halvings,
          step_factor * (params.map == BOKEH_MAP_DEPTH ? kLeastDepthStep : kLeastDistanceStep),
          kDepthGain};
}

// Gives `values` with their soft edges steepened. The local maximum and minimum that this needs are
// found at a reduced size, and upsampled.
Port refine(Graph& graph, const Port& values, const Refinement& refinement) {
  if (refinement.halvings == 0) return values;
  Port extremes = values;
  for (int i = 0; i < refinement.halvings; ++i) extremes = halve_to_extremes(graph, extremes);
  extremes =
      enlarge_times(graph, dilate_by_square(graph, extremes, kRefineReach), refinement.halvings);
  return graph.apply(&MapOps::steepen, {refinement.least_step, refinement.gain}, 1,
                     {.extremes = extremes, .value = around(values, 1)});
}

// Returns the index of the plane that holds the map on its own, if there is such a plane.
std::optional<int> only_plane_of(const bokeh_image& image, const Meaning& meaning) {
  if (meaning.reading == Meaning::kAlpha) return Picture::kAlpha;
  if (meaning.reading == Meaning::kOneColour && image.model == BOKEH_MODEL_RGB)
    return meaning.which;
  return {};
}

}  // namespace

Levels levels_of(const bokeh_params& params) {
  return {static_cast<float>(params.map_black),
          static_cast<float>(1 / (params.map_white - params.map_black)),
          params.invert != 0 && params.map != BOKEH_MAP_DISTANCE};
}

Map MapChain::prepare(const bokeh_image& image, const bokeh_params& params,
                      const bokeh_image& frame, int halvings, Log& log) {
  Recipe recipe = recipe_for(params, size_of(image), size_of(frame), halvings);
  recipe.serial = image.serial;
  recipe.unit = static_cast<float>(params.unit != 0 ? params.unit : is_float(image) ? 1 : 0.001);
  if (start(recipe)) {
    Interpreter interpreter(survey_, log);
    interpreter.check_shape(image, frame);
    meaning_ = interpreter.interpret(image, params);
  }
  return finish(stored_ ? *stored_ : make(image, recipe, log), recipe);
}

Map MapChain::prepare(const Map& found, const bokeh_params& params, Size frame, int halvings) {
  const Rect from = found.picture.area();
  Recipe recipe = recipe_for(params, from.size(), frame, halvings);
  recipe.revision = found.revision;
  start(recipe);
  if (stored_) return finish(*stored_, recipe);
  Map values = {found.picture, recipe.levels};
  if (changes_nothing(from, recipe)) return finish(values, recipe);
  values.levels.invert = false;
  const auto read = [&](Graph& graph) { return read_map(graph, values, Edge::clamp); };
  return finish(store(from, recipe, read), recipe);
}

MapChain::Recipe MapChain::recipe_for(const bokeh_params& params, Size map, Size frame,
                                      int halvings) {
  const double grow = params.invert != 0 ? -params.grow : params.grow;
  return {.kind = params.map,
          .channel = params.map_channel,
          .levels = levels_of(params),
          .width = Span{0, frame.width}.coarser(halvings),
          .height = Span{0, frame.height}.coarser(halvings),
          .halvings = halvings,
          .refinement = refinement_for(map, params, frame, halvings),
          .grow = params.map == BOKEH_MAP_MATTE ? grow : 0};
}

// Returns whether `recipe` describes a new map, and if so drops the cached results. A map with
// neither a serial nor a revision is always new.
bool MapChain::start(const Recipe& recipe) {
  const bool is_identified = recipe.serial != 0 || recipe.revision != 0;
  if (is_identified && recipe == recipe_) return false;
  recipe_.reset();
  stored_.reset();
  nearest_.reset();
  revision_ = new_revision();
  return true;
}

// Gives the result its revision and halvings, and records the recipe. Recording it last means that
// an exception in an earlier step cannot leave a half-made map in the cache.
Map MapChain::finish(Map map, const Recipe& recipe) {
  map.revision = revision_;
  map.halvings = recipe.halvings;
  recipe_ = recipe;
  return map;
}

bool MapChain::changes_nothing(Rect from, const Recipe& recipe) {
  return recipe.refinement.halvings == 0 && recipe.grow == 0 &&
         from == Rect{recipe.width, recipe.height};
}

// Scales, refines, grows and stores the values that read(graph) gives over the area `from`. They
// are stored without `invert`, which the result applies when it is read.
Map MapChain::store(Rect from, const Recipe& recipe, FunctionRef<Port(Graph&)> read) {
  const Rect to = {recipe.width, recipe.height};
  scaler_.plan(from, to);
  const auto precision = recipe.kind == BOKEH_MAP_DISTANCE ? MapStore::Precision::floats
                                                           : MapStore::Precision::fixed_point;
  const Map stored = values_.fill(runner_, to, precision, [&](Graph& graph) {
    const Port scaled = scale(graph, read(graph), from, recipe);
    return dilate_by_disc(graph, refine(graph, scaled, recipe.refinement), recipe.grow);
  });
  return stored_.emplace(stored.with_invert(recipe.levels.invert));
}

// Reads `image` as meaning_ says, and runs the remaining steps on it. If no step would change it,
// returns a Map that points into the image.
Map MapChain::make(const bokeh_image& image, const Recipe& recipe, Log& log) {
  const Meaning& meaning = meaning_;
  const std::optional<int> only_plane = only_plane_of(image, meaning);
  Map given = {brightness_of(image), recipe.levels};
  if (only_plane) given.picture = Picture::grey(given.picture.planes[*only_plane]);
  const Rect from = given.picture.area();
  const bool is_decoded = !only_plane && meaning.reading != Meaning::kBrightness;
  const bool is_scale = meaning.reading == Meaning::kColourScale;
  const bool has_holes = is_scale || recipe.kind == BOKEH_MAP_DISTANCE;
  if (!is_decoded && !has_holes && changes_nothing(from, recipe)) return given;

  given.levels.invert = false;
  bokeh_image as_drawn = image;
  if (is_scale) {
    as_drawn.matrix = meaning.matrix;
    colour_scale_.choose(meaning.which);
  }
  const Input colours = as_code_values(runner_.target(), as_drawn);
  // Gives the map's values: as the two Weighted channels if it can have holes, and else as one.
  const auto read = [&](Graph& graph) {
    if (!is_decoded)
      return has_holes ? read_distances(graph, given.picture, recipe.unit)
                       : read_map(graph, given, Edge::clamp);
    const Port rgb = decode(graph, colours);
    if (is_scale) return colour_scale_.read(graph, rgb);
    if (meaning.reading == Meaning::kOneColour) return rgb.channel(meaning.which);
    return graph.apply(&MapOps::find_labels, meaning.threshold, 1, rgb);
  };
  if (has_holes) build_hole_pyramid(from, read);
  if (recipe.kind == BOKEH_MAP_DISTANCE) check_holes(log);

  return store(from, recipe, [&](Graph& graph) {
    const Port values = has_holes ? inpaint_holes(graph, read(graph)) : read(graph);
    return is_decoded
               ? graph.apply(&MapOps::value_of_brightness, given.levels, 1, {.first = values})
               : values;
  });
}

// Resamples `values` from the area `from` to the recipe's size.
Port MapChain::scale(Graph& graph, const Port& values, Rect from, const Recipe& recipe) const {
  // For exactly half the size, the mean of each 2x2 block equals the scaler's result, and is
  // faster.
  const bool is_only_halved = recipe.halvings > 0 && from.columns.coarser(1) == recipe.width &&
                              from.rows.coarser(1) == recipe.height;
  return is_only_halved ? per_block(graph, &RowOps::mean_of_block, values, 1, 1)
                        : scaler_.scale(graph, values);
}

// Builds the pyramid that the holes of a Weighted map are inpainted from.
void MapChain::build_hole_pyramid(Rect area, FunctionRef<Port(Graph&)> read_weighted) {
  const auto [width, height] = area.size();
  Store& half = hole_pyramid_.base();
  half.reshape(width / 2.0, height / 2.0, kWeightedChannels);
  half.fill(runner_, [&](Graph& graph) { return reduce(graph, read_weighted(graph), kHalveBoth); });
  hole_pyramid_.build(runner_, std::ilogb(std::max(width, height)), Edge::clamp);
}

// Warns if a distance map is mostly holes. build_hole_pyramid() must have been called.
void MapChain::check_holes(Log& log) {
  if (!log.would_warn(Warning::many_holes)) return;
  const Store& half = hole_pyramid_.base();
  double known = 0;
  int seen = 0;
  for (int y = 0; y < half.height(); y += kHoleCountStep) {
    for (int x = 0; x < half.width(); x += kHoleCountStep, ++seen)
      known += *half.row(y, x)[kWeight];
  }
  if (kKnownOneIn * known >= seen) return;
  log.warn_once(Warning::many_holes, std::lround(100 - 100 * known / seen),
                "% of the distance map is holes (0, or an integer format's white), which get the "
                "distance around them. If they stand for what is far, give them a far value "
                "first, as lut=c0='if(between(val,1,maxval-1),val,maxval-1)' does.");
}

// Takes a Weighted map, and gives one channel of values with the holes filled from the pyramid.
Port MapChain::inpaint_holes(Graph& graph, const Port& weighted) const {
  return graph.apply(
      &MapOps::inpaint_holes, {}, 1,
      {.around = enlarge(graph, hole_pyramid_.read_sum(graph), kHalveBoth), .own = weighted});
}

Map MapChain::fitted(const Map& map, const Plane& plane) {
  const Rect area = Picture::grey(plane).area();
  if (area.columns.coarser(map.halvings) == map.picture.area().columns &&
      area.rows.coarser(map.halvings) == map.picture.area().rows)
    return map;
  plane_scaler_.plan(map.area(), area);
  const Map scaled =
      plane_values_.fill(runner_, area, MapStore::Precision::floats, [&](Graph& graph) {
        return plane_scaler_.scale(graph, read_map(graph, map.with_invert(false), Edge::clamp));
      });
  return scaled.with_invert(map.levels.invert);
}

float MapChain::nearest(const Map& map) {
  if (nearest_) return *nearest_;
  // Non-negative floats sort in the same order as their bit patterns. Compare them as integers,
  // because the compiler vectorises that loop.
  const Plane& plane = map.picture.planes[0];
  int32_t most = 0;
  for (int y = 0; y < plane.height; ++y) {
    const std::byte* row = plane.at(0, y);
    for (size_t x = 0; x < static_cast<size_t>(plane.width); ++x) {
      int32_t bits = 0;
      std::memcpy(&bits, row + x * sizeof bits, sizeof bits);
      most = std::max(most, bits);
    }
  }
  return nearest_.emplace(std::bit_cast<float>(most));
}

float MapChain::value_at(const Map& map, double x, double y) {
  const auto pixel = [](double at, int size) {
    return static_cast<int>(std::clamp(at, 0.0, size - 1.0));
  };
  const int column = pixel(x, map.area().columns.end);
  const int row = pixel(y, map.area().rows.end);
  point_rows_.open({{column - 1, column + 2}, {row - 1, row + 2}},
                   [&](Graph& graph) { return read_map(graph, map, Edge::clamp); });
  std::array<float, 9> around{};
  for (size_t j = 0; j < 3; ++j)
    std::copy_n(point_rows_.row(row - 1 + static_cast<int>(j))[0], 3, &around[3 * j]);
  std::nth_element(around.begin(), around.begin() + 4, around.end());
  return around[4];
}

}  // namespace bokeh
