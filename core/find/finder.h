#pragma once

#include "find/depth_holder.h"
#include "find/figures.h"
#include "find/ground.h"
#include "find/matte_enlarger.h"
#include "map/map_chain.h"

namespace bokeh {

// Makes a frame's maps with models, as a user might have given them.
class Finder {
 public:
  Finder(Target target, Scheduler& scheduler, Log& log)
      : scheduler_(scheduler),
        log_(log),
        viewer_(target, scheduler),
        enlarger_(target, scheduler) {}

  // A portrait's depth is that behind the subject, unless it is to be shown.
  struct Found {
    MapImages maps;
    std::optional<float> subject;  // its depth, in a portrait that has one
  };

  // Loads the models, unless the same were asked for before. Returns whether it did.
  bool load(const bokeh_params& params);

  // `seconds` is missing at the start of a shot. The maps last until the next call.
  Found find(const bokeh_params& params, const Input& input, double pixel_aspect,
             std::optional<double> seconds);

 private:
  struct Request {
    int find = BOKEH_FIND_NONE;
    std::string matte_model;
    std::string depth_model;
  };

  std::unique_ptr<Model> open(const std::string& name, const std::string& gives);
  std::optional<Rect> find_subject(const bokeh_params& params, const View& view);
  float find_depth_around(const View& view, const std::optional<Rect>& figure);
  bokeh_image depth_image();

  Scheduler& scheduler_;
  Log& log_;
  Request loaded_;
  std::unique_ptr<Model> matte_model_;
  std::unique_ptr<Model> depth_model_;  // without one, a portrait has the Ground
  bool is_in_step_ = false;             // whether the last frame went all the way through

  Viewer viewer_;
  Sketcher sketcher_{scheduler_};
  Sketch fresh_;
  Sketch steady_;
  Sketch subject_;
  FigureJudge judge_{scheduler_};
  MatteEnlarger enlarger_;
  DepthHolder holder_{scheduler_};
  Ground ground_;
  Sketch depth_;
  Sketch depth_before_;
  unsigned long long depth_serial_ = 0;
};

}  // namespace bokeh
