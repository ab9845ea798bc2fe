#pragma once

#include <optional>

#include "depth/focus.h"
#include "find/finder.h"
#include "frame/shot_watcher.h"
#include "map/foreground_grower.h"
#include "map/map_chain.h"
#include "portrait/subject_remover.h"

namespace bokeh {

// All that guides the blur of a frame.
struct Guides {
  std::optional<Map> matte;
  std::optional<Map> depth;
  Focus focus;
};

// From a frame's maps and options to its Guides.
class GuideMaker {
 public:
  GuideMaker(Target target, Scheduler& scheduler, Log& log)
      : log_(log),
        mattes_(target, scheduler, log),
        depths_(target, scheduler, log),
        remover_(target, scheduler),
        grower_(target, scheduler),
        shots_(target),
        finder_(target, scheduler, log) {}

  void load_models(const bokeh_params& params) { finder_.load(params); }

  // No option may be auto. A lens's blur is capped at `largest_radius`. The result lasts until the
  // next call.
  Guides make(const bokeh_params& params, const bokeh_image& source, const Input& input,
              MapImages images, double largest_radius);

  // The same on a plane of another size.
  Guides fitted(Guides guides, const Plane& plane);

 private:
  std::optional<float> pick_focus(const bokeh_params& params, const bokeh_image& source,
                                  const Map& depth, std::optional<float> subject);
  std::optional<float> eased(std::optional<float> picked, double ease,
                             std::optional<double> seconds);
  Focus focus_for(const bokeh_params& params, const bokeh_image& source, const Map& depth,
                  std::optional<float> found, double largest_radius);

  Log& log_;
  MapChain mattes_;
  MapChain depths_;
  SubjectRemover remover_;
  ForegroundGrower grower_;
  ShotWatcher shots_;
  Finder finder_;
  std::optional<float> eased_;
};

}  // namespace bokeh
