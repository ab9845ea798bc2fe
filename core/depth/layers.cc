#include "depth/layers.h"

#include <algorithm>

namespace bokeh {

const Scene& Layers::plan(const Input& input, const Map& map, const Focus& focus,
                          const BlurRequest& request, const Fineness& fineness,
                          const Subject& subject) {
  colours_ = request.fringe != 0 ? 3 : 1;
  constexpr std::array kGreenFirst = {1, 0, 2};
  for (int i = 0; i < colours_; ++i)
    plans_[i].update(lens_, focus, request, fineness, kGreenFirst[i]);
  const LayerPlan& plan = plans_[0];
  const double see_through = std::max(request.radius.x, request.radius.y) * focus.in_front /
                             focus.radius * lens_.softening();
  const Span up_to_coarse = plan.up_to(std::max(fineness.level(), 1));
  first_over_subject_ =
      subject.matte == nullptr ? 1 : std::min(subject.first_layer_over, up_to_coarse.end);
  marks_.mark(target_, scheduler_, map, input.edge, scene_ops(target_).mark_cells,
              {plan.ladder(), {plan.fine(), up_to_coarse}, first_over_subject_, map.halvings > 0},
              subject.matte != nullptr ? int{kDepthAndSubjectMarks} : kDepthMarks, subject.matte);
  scene_ = {target_, &input, &map, subject.matte, &plan, see_through, marks_.region(kFine)};
  // Few portraits have any. Other frames take no such chance, so that only their first allocates.
  scene_.has_foreground =
      plan.has_foreground() &&
      (subject.matte == nullptr ||
       !marks_.region(side_mark(Side::in_front, 1), kForegroundEdge).is_empty());
  return scene_;
}

// A layer's light spreads by its reach. Its alpha there is a blur of the surfaces that it could
// hide, and so needs the scene as far again.
Region Layers::sheets_needed() const {
  int farthest = 0;
  for (int i = 0; i < colours_; ++i) {
    const Reach reach = plans_[i].reach(plans_[i].up_to(scene_.level()));
    farthest = std::max({farthest, reach.x, reach.y});
  }
  return scene_.region(kUpToCoarse, scene_.level(), Scene::kEdgeReach + 2 * farthest);
}

Port Layers::sheet_at(int level, Side side, Stages& stages, const Port& sheets) const {
  if (level == scene_.level()) return sheets;
  return coarse_.connect_sheet(stages.levels[index_of(side)][level].sheet, side, level);
}

Layers::Composites Layers::connect(Stages& stages, int colour, const Port& sheets) const {
  const LayerPlan& plan = plans_[colour];
  Composites all;
  all.backdrop = connect_backdrop(stages, plan, sheets);
  Port& nearer = all.foreground;
  for (int level = scene_.has_foreground ? plan.coarsest(Side::in_front) : 0;
       level >= scene_.first_coarse_level(); --level) {
    LevelStages& own = stages.levels[index_of(Side::in_front)][level];
    if (nearer) nearer = own.enlarge.connect(target_, nearer, plan.grids().step(level + 1));
    const Port sheet = sheet_at(level, Side::in_front, stages, sheets);
    const auto compose = [&](Composite& composite, Span wanted) {
      const Span layers = plan.coarse(Side::in_front, level).within(wanted);
      if (layers.empty()) return;
      nearer = composite.connect(target_, plan, layers, sheet,
                                 coarse_.region(Side::in_front, level), scene_.channels(), nearer);
    };
    compose(own.composite, {first_over_subject_, plan.all().end});
    all.over_subject = nearer;
    compose(stages.near_focus, {1, first_over_subject_});
  }
  return all;
}

Port Layers::connect_backdrop(Stages& stages, const LayerPlan& plan, const Port& sheets) const {
  const LayerOps& ops = layer_ops(target_);
  const int channels = scene_.channels();
  Port farther;
  for (int level = plan.coarsest(Side::behind); level >= scene_.first_coarse_level(); --level) {
    LevelStages& own = stages.levels[index_of(Side::behind)][level];
    const Port composed = own.composite.connect(target_, plan, plan.coarse(Side::behind, level),
                                                sheet_at(level, Side::behind, stages, sheets),
                                                coarse_.region(Side::behind, level), channels);
    if (farther) farther = own.enlarge.connect(target_, farther, plan.grids().step(level + 1));
    farther =
        farther ? own.lay_over.connect(ops.lay_over, {channels}, channels + 1, {composed, farther})
                : composed;
  }
  const Port hidden =
      scene_.has_foreground ? coarse_.connect_surroundings(stages.surroundings) : Port{};
  if (!farther && !hidden) return {};
  return stages.backdrop.connect(ops.make_backdrop, {channels}, channels + 1, {farther, hidden});
}

Port Layers::Enlarger::connect(const Scene& scene, Port port, int level) {
  for (int from = scene.first_coarse_level(); port && from > level; --from)
    port = steps_[from - 1].connect(scene.target, port, scene.plan->grids().step(from));
  return port;
}

Layers::Composites Layers::enlarge(Stages& stages, const Composites& coarse) const {
  return {stages.enlarge[0].connect(scene_, coarse.foreground),
          stages.enlarge[1].connect(scene_, coarse.backdrop),
          {}};
}

Region Layers::spilt_by(int mark, int colour) const {
  const LayerPlan& plan = plans_[colour];
  const Reach reach = plan.reach({plan.fine().end, plan.all().end});
  return scene_.region(mark, 0, Scene::kEdgeReach).grown(reach.x, reach.y);
}

}  // namespace bokeh
