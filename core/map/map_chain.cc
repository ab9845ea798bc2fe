#include "map/map_chain.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

namespace bokeh {
namespace {

// Models leave an edge soft over a few of their own pixels, whatever size they then write. A matte
// of the frame's size is soft where its maker meant it to be.
Refinement refinement_for(const bokeh_image& image, const bokeh_params& params,
                          const bokeh_image& frame, int map_halvings) {
  constexpr double kModelSide = 400;  // about as fine as a model sees
  constexpr float kDepthGain = 12;
  constexpr float kLeastDepthStep = 0.03F;
  constexpr float kLeastDistanceStep = 0.015F;  // in 1 over metres
  constexpr float kLeastMatteStep = 0.25F;
  const double enlarged =
      std::min(1.0 * frame.width / image.width, 1.0 * frame.height / image.height);
  const bool is_matte = params.map == BOKEH_MAP_MATTE;
  if (params.refine == 0 || (is_matte && enlarged <= 1)) return {};
  const double softness =
      std::max(enlarged / 2, is_matte ? 0 : std::min(frame.width, frame.height) / kModelSide);
  const int halvings =
      std::clamp(std::ilogb(softness) + 1 - map_halvings, 1, Refinement::kMostHalvings);
  if (is_matte) return {halvings, kLeastMatteStep, static_cast<float>(std::min(enlarged, 3.0))};
  // Enlarging has smoothed a small map's noise, and flattened its thin things.
  const float wariness = enlarged > 1 ? 1 : 3;
  return {halvings,
          wariness * (params.map == BOKEH_MAP_DEPTH ? kLeastDepthStep : kLeastDistanceStep),
          kDepthGain};
}

// The plane that holds the map by itself, if one does.
std::optional<int> only_plane_of(const bokeh_image& image, const Meaning& meaning) {
  if (meaning.reading == Meaning::kAlpha) return Picture::kAlpha;
  if (meaning.reading == Meaning::kOneColour && image.model == BOKEH_MODEL_RGB)
    return meaning.which;
  return {};
}

}  // namespace

Map MapChain::prepare(const bokeh_image& image, const bokeh_params& params,
                      const bokeh_image& frame, int halvings) {
  const bool is_distance = params.map == BOKEH_MAP_DISTANCE;
  const double unit = params.unit != 0 ? params.unit : is_float(image) ? 1 : 0.001;
  const bool is_found = params.find != BOKEH_FIND_NONE;
  const Recipe recipe = {.serial = image.serial,
                         .is_found = is_found,
                         .kind = params.map,
                         .channel = params.map_channel,
                         .levels = {static_cast<float>(params.map_black),
                                    static_cast<float>(1 / (params.map_white - params.map_black)),
                                    params.invert != 0 && !is_distance},
                         .unit = static_cast<float>(unit),
                         .width = Span{0, frame.width}.coarser(halvings),
                         .height = Span{0, frame.height}.coarser(halvings),
                         .halvings = halvings,
                         .refinement = refinement_for(image, params, frame, halvings),
                         .grow = params.map != BOKEH_MAP_MATTE ? 0
                                 : params.invert != 0          ? -params.grow
                                                               : params.grow};
  if (image.serial == 0 || recipe != recipe_) {
    recipe_.reset();
    stored_.reset();
    nearest_.reset();
    ++revision_;
    if (!is_found) interpreter_.check_shape(image, frame);
    meaning_ = is_found ? Meaning{} : interpreter_.interpret(image, params);
  }
  Map map = stored_ ? *stored_ : make(image, meaning_, recipe);
  map.revision = revision_;
  map.halvings = halvings;
  recipe_ = recipe;
  return map;
}

Map MapChain::make(const bokeh_image& image, const Meaning& meaning, const Recipe& recipe) {
  const std::optional<int> only_plane = only_plane_of(image, meaning);
  Map given = {brightness_of(image), recipe.levels};
  if (only_plane) given.picture = Picture::grey(given.picture.planes[*only_plane]);
  const Rect from = given.picture.area();
  const bool is_decoded = !only_plane && meaning.reading != Meaning::kBrightness;
  const bool is_scale = meaning.reading == Meaning::kColourScale;
  const bool has_holes = is_scale || recipe.kind == BOKEH_MAP_DISTANCE;
  if (!is_decoded && !has_holes && recipe.refinement.halvings == 0 && recipe.grow == 0 &&
      from.columns == recipe.width && from.rows == recipe.height)
    return given;

  given.levels.invert = false;
  bokeh_image as_drawn = image;
  if (is_scale) {
    as_drawn.matrix = meaning.matrix;
    colour_scale_.choose(meaning.which);
  }
  const Input colours = as_code_values(target_, as_drawn);
  // With holes, that is the value times a weight, and the weight.
  const auto read = [&](Worker& worker) {
    if (!is_decoded) {
      return has_holes ? worker.reader.connect_distances(target_, given.picture, recipe.unit)
                       : worker.reader.connect(target_, given, Edge::clamp);
    }
    const Port rgb = worker.decoder.connect(target_, colours);
    if (is_scale) return worker.colours.connect(colour_scale_, rgb);
    if (meaning.reading == Meaning::kOneColour) return rgb.part(meaning.which, 1);
    return worker.labels.connect(map_ops(target_).find_labels, meaning.threshold, 1, {rgb});
  };
  if (has_holes) survey_holes(from, read);
  if (recipe.kind == BOKEH_MAP_DISTANCE) check_holes();

  scaler_.plan(from, {recipe.width, recipe.height});
  const auto connect = [&](Worker& worker) {
    Port values = has_holes ? connect_filled(worker, read(worker)) : read(worker);
    if (is_decoded)
      values =
          worker.levels.connect(map_ops(target_).value_of_brightness, given.levels, 1, {values});
    return connect_fitted(worker, values, from, recipe);
  };
  const auto precision = recipe.kind == BOKEH_MAP_DISTANCE ? MapStore::Precision::floats
                                                           : MapStore::Precision::fixed_point;
  stored_ = values_.fill(target_, scheduler_, workers_, {recipe.width, recipe.height}, precision,
                         recipe.levels.invert, connect);
  return *stored_;
}

// Halving gives the same as the scaler would, and is faster.
bool MapChain::is_only_halved(Rect from, const Recipe& recipe) {
  return recipe.halvings > 0 && from.columns.coarser(1) == recipe.width &&
         from.rows.coarser(1) == recipe.height;
}

Port MapChain::connect_fitted(Worker& worker, Port values, Rect from, const Recipe& recipe) const {
  values = is_only_halved(from, recipe)
               ? worker.halve.connect(row_ops(target_).mean_of_block, values, 1, 1)
               : scaler_.connect(row_ops(target_).lerp, worker.scale, values);
  return worker.grow.connect(target_, worker.refiner.connect(target_, recipe.refinement, values),
                             recipe.grow);
}

template <class Weighted>
void MapChain::survey_holes(Rect area, const Weighted& weighted) {
  Store& half = around_holes_.base();
  half.reshape(area.columns.size() / 2.0, area.rows.size() / 2.0, 2);
  half.fill(scheduler_, workers_, [&](Worker& worker) {
    return worker.reduce.connect(target_, weighted(worker), kHalveBoth);
  });
  around_holes_.build(target_, scheduler_,
                      std::ilogb(std::max(area.columns.size(), area.rows.size())), Edge::clamp);
}

void MapChain::check_holes() {
  if (!log_.would_warn(Warning::many_holes)) return;
  constexpr int kStep = 4;
  const Store& half = around_holes_.base();
  double known = 0;
  int seen = 0;
  for (int y = 0; y < half.height(); y += kStep) {
    for (int x = 0; x < half.width(); x += kStep, ++seen) known += *half.row(y, x)[1];
  }
  if (2 * known >= seen) return;
  log_.warn_once(Warning::many_holes, std::lround(100 - 100 * known / seen),
                 "% of the distance map is holes (0, or an integer format's white), which get the "
                 "distance around them. If they stand for what is far, give them a far value "
                 "first, as lut=c0='if(between(val,1,maxval-1),val,maxval-1)' does.");
}

Port MapChain::connect_filled(Worker& worker, Port weighted) const {
  const Port around =
      worker.enlarge.connect(target_, around_holes_.connect(worker.around), kHalveBoth);
  return worker.fill.connect(map_ops(target_).fill_holes, {}, 1, {around, weighted});
}

Map MapChain::fitted(const Map& map, const Plane& plane) {
  const Rect area = Picture::grey(plane).area();
  if (area.columns.coarser(map.halvings) == map.picture.area().columns &&
      area.rows.coarser(map.halvings) == map.picture.area().rows)
    return map;
  Map upright = map;
  upright.levels.invert = false;
  plane_scaler_.plan(map.area(), area);
  return plane_values_.fill(target_, scheduler_, workers_, area, MapStore::Precision::floats,
                            map.levels.invert, [&](Worker& worker) {
                              return plane_scaler_.connect(
                                  row_ops(target_).lerp, worker.scale,
                                  worker.reader.connect(target_, upright, Edge::clamp));
                            });
}

float MapChain::nearest(const Map& map) {
  if (nearest_) return *nearest_;
  // Positive floats are in the order of their bits, and the compiler vectorises integers.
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
  point_rows_.open(point_reader_.connect(target_, map, Edge::clamp),
                   {{column - 1, column + 2}, {row - 1, row + 2}});
  std::array<float, 9> around{};
  for (size_t j = 0; j < 3; ++j)
    std::copy_n(point_rows_.row(row - 1 + static_cast<int>(j))[0], 3, &around[3 * j]);
  std::nth_element(around.begin(), around.begin() + 4, around.end());
  return around[4];
}

}  // namespace bokeh
