#pragma once

#include <optional>

#include "map/interpreter.h"
#include "map/map_reader.h"
#include "map/map_scaler.h"
#include "map/map_store.h"
#include "map/refiner.h"
#include "rows/grow.h"
#include "rows/pyramid.h"

namespace bokeh {

// As the caller gives them. A distance map is a depth map here.
struct MapImages {
  std::optional<bokeh_image> matte;
  std::optional<bokeh_image> depth;
};

// From the caller's image to a map of the frame's size: interpret, read, fill holes, scale, refine,
// and grow a matte. Mattes, depth and autofocus all get theirs here.
class MapChain {
 public:
  MapChain(Target target, Scheduler& scheduler, Log& log)
      : target_(target), scheduler_(scheduler), log_(log), interpreter_(target, log) {}

  // The result lasts until the next call, or as long as the image does. `halvings` is as in Map.
  Map prepare(const bokeh_image& image, const bokeh_params& params, const bokeh_image& frame,
              int halvings = 0);

  // That result on a plane of another size.
  Map fitted(const Map& map, const Plane& plane);

  // The median of the 3x3 pixels around a point, so that a speck does not count.
  float value_at(const Map& map, double x, double y);

  // The greatest value of a distance map that prepare() has just returned.
  float nearest(const Map& map);

 private:
  // All that the stored values depend on.
  struct Recipe {
    unsigned long long serial = 0;
    bool is_found = false;
    int kind = 0;
    int channel = 0;
    Levels levels;
    float unit = 0;
    Span width;
    Span height;
    int halvings = 0;
    Refinement refinement;
    double grow = 0;
    bool operator==(const Recipe&) const = default;
  };

  struct Worker {
    MapReader reader;
    Decoder decoder;
    ColourScale::Reader colours;
    Reduce reduce;
    Pyramid::Stages around;
    Enlarge enlarge;
    PixelStage<NoParams> fill;
    PixelStage<float> labels;
    PixelStage<Levels> levels;
    PerBlock halve;
    MapScaler::Stages scale;
    Refiner refiner;
    Grow grow;
    StoreWriter stored;
    PlaneWriter writer;
  };

  Map make(const bokeh_image& image, const Meaning& meaning, const Recipe& recipe);
  static bool is_only_halved(Rect from, const Recipe& recipe);
  Port connect_fitted(Worker& worker, Port values, Rect from, const Recipe& recipe) const;
  template <class Weighted>
  void survey_holes(Rect area, const Weighted& weighted);
  void check_holes();
  Port connect_filled(Worker& worker, Port weighted) const;

  Target target_;
  Scheduler& scheduler_;
  Log& log_;
  Interpreter interpreter_;
  ColourScale colour_scale_;
  Pyramid around_holes_;
  MapScaler scaler_;
  MapStore values_;
  MapScaler plane_scaler_;
  MapStore plane_values_;
  MapReader point_reader_;
  RowReader point_rows_;
  Workers<Worker> workers_;

  std::optional<Recipe> recipe_;  // of the last map
  unsigned long long revision_ = 0;
  Meaning meaning_;
  std::optional<Map> stored_;
  std::optional<float> nearest_;
};

}  // namespace bokeh
