// Prepares a matte or a depth map for the blur: from an image of any size and encoding to plain
// values at the frame's size.
#pragma once

#include <optional>

#include "maps/interpreter.h"
#include "maps/map.h"
#include "maps/map_scaler.h"

namespace bokeh {

// The settings for "refining", which sharpens a map's soft edges back into steps (see
// MapOps::steepen). It looks only at the map, so the picture's texture cannot leak into the result.
struct Refinement {
  static constexpr int kMostHalvings = 4;

  int halvings = 0;      // the window's radius is 2.5 * 2^halvings pixels; 0 turns refining off
  float least_step = 0;  // as in Steepen
  float gain = 1;        // as in Steepen
  bool operator==(const Refinement&) const = default;
};

// The levels that map_black, map_white and invert ask for.
Levels levels_of(const bokeh_params& params);

// Takes a map through these steps: choose how to read it (Interpreter), read it, inpaint its holes,
// scale it to the frame, refine its edges, and dilate or erode a matte by params.grow. It caches
// the last result, and reuses it while the map and the options stay the same.
class MapChain {
 public:
  explicit MapChain(Runner& runner)
      : runner_(runner), survey_(runner.target()), point_rows_(runner.target()) {}

  // Prepares an image that the caller gave. The result has the frame's size halved `halvings`
  // times, which is 0 or 1. It is valid until the next call. If the image needs no changes, the
  // result points into it, and is then valid only as long as the image is.
  Map prepare(const bokeh_image& image, const bokeh_params& params, const bokeh_image& frame,
              int halvings, Log& log);

  // Prepares a map that `find` made. It is plain grey, so there is nothing to interpret.
  Map prepare(const Map& found, const bokeh_params& params, Size frame, int halvings);

  // Makes the next call prepare its map afresh.
  void forget() { recipe_.reset(); }

  // Returns a prepared map, rescaled to the size of `plane` if it does not have that size already.
  // A rescaled result is valid until the next call of this function.
  Map fitted(const Map& map, const Plane& plane);

  // Returns the map's value at (x, y), in the frame's pixels. It is the median of the 3x3 pixels
  // around that point, so that a single outlier has no effect.
  float value_at(const Map& map, double x, double y);

  // Returns the largest value, in 1 / metres, of the distance map that prepare() has just returned.
  float nearest(const Map& map);

 private:
  // The cache key: everything that the stored values depend on.
  struct Recipe {
    unsigned long long serial = 0;  // bokeh_image::serial, for a map that the caller gave
    Revision revision = 0;          // for a map that `find` made
    int kind = 0;                   // bokeh_params::map
    int channel = 0;                // bokeh_params::map_channel
    Levels levels;
    float unit = 0;  // metres for each unit of a distance map's numbers
    Span width;      // the result's columns
    Span height;     // the result's rows
    int halvings = 0;
    Refinement refinement;
    double grow = 0;  // the radius to dilate by, in pixels; negative erodes
    bool operator==(const Recipe&) const = default;
  };

  static Recipe recipe_for(const bokeh_params& params, Size map, Size frame, int halvings);
  bool start(const Recipe& recipe);
  Map finish(Map map, const Recipe& recipe);
  Map make(const bokeh_image& image, const Recipe& recipe, Log& log);
  static bool changes_nothing(Rect from, const Recipe& recipe);
  Map store(Rect from, const Recipe& recipe, FunctionRef<Port(Graph&)> read);
  Port scale(Graph& graph, const Port& values, Rect from, const Recipe& recipe) const;
  void build_hole_pyramid(Rect area, FunctionRef<Port(Graph&)> read_weighted);
  void check_holes(Log& log);
  Port inpaint_holes(Graph& graph, const Port& weighted) const;

  Runner& runner_;
  Survey survey_;
  ColourScale colour_scale_;
  Pyramid hole_pyramid_;
  MapScaler scaler_;
  MapStore values_;
  MapScaler plane_scaler_;
  MapStore plane_values_;
  RowReader point_rows_;

  std::optional<Recipe> recipe_;  // of the last map
  Revision revision_ = 0;
  Meaning meaning_;
  std::optional<Map> stored_;     // the last result, unless it points into the caller's image
  std::optional<float> nearest_;  // the cached result of nearest()
};

}  // namespace bokeh
