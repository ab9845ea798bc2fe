#include "depth/layers.h"

#include <algorithm>

namespace bokeh {

void Layers::prepare(const Input& input, const Map& map, const Focus& focus,
                     const BlurRequest& request, const Fineness& fineness) {
  colours_ = request.fringe != 0 ? 3 : 1;
  const std::array stretches = {0.0, -request.fringe, request.fringe};
  for (int i = 0; i < colours_; ++i) plans_[i].update(lens_, focus, request, fineness, stretches[i]);
  const LayerPlan& plan = plans_[0];
  marks_.mark(target_, scheduler_, map, input.edge, scene_ops(target_).mark_cells,
              {plan.ladder(), {plan.up_to(0), plan.up_to(1)}}, kDepthMarks);
  scene_ = {target_, &input, &map, &plan, marks_.region(kFine)};
  coarse_.fill(scheduler_, scene_,
               std::max(request.radius.x, request.radius.y) * focus.in_front / focus.radius *
                   lens_.softening());
}

// A fine layer's light spreads by its reach. Its alpha there is a blur of the surfaces that it could
// hide, and so needs the scene as far again.
Region Layers::at_full_size() const {
  Region region = scene_.region(kFine);
  for (int i = 0; i < colours_; ++i) {
    const Reach reach = plans_[i].reach(plans_[i].fine());
    region = region.joined(scene_.region(kFine, 0, Scene::kEdgeReach).grown(2 * reach.x, 2 * reach.y));
  }
  return region;
}

Port Layers::connect(Stages& stages) const {
  const unsigned cover = 1U << scene_.channels();
  const Port sheets = stages.surfaces.connect(scene_, plans_[0].fine())
                          .confined(at_full_size(), {.zeros = cover | cover << sheet_channels(scene_.channels())});
  // What hides what differs by colour too, so each is composed by itself.
  std::array<Port, 3> lights;
  for (int i = 0; i < colours_; ++i) lights[i] = connect_colour(stages.colours[i], plans_[i], sheets);
  if (colours_ == 1) return lights[0];
  return stages.join.connect(layer_ops(target_).join_colours, {lights[0].channels}, lights[0].channels, lights);
}

Port Layers::connect_colour(ColourStages& stages, const LayerPlan& plan, const Port& sheets) const {
  const int channels = scene_.channels();
  const GridStep step = plan.grids().step(1);
  Port foreground = connect_foreground(stages, plan);
  if (foreground) {
    const Reach reach = plan.reach({plan.fine().end, plan.all().end});
    foreground = stages.enlarge[0].connect(target_, foreground, step)
            .confined(scene_.region(side_mark(Side::in_front, 1), 0, Scene::kEdgeReach).grown(reach.x, reach.y),
                      {.zeros = Blank::all_zeros(channels).zeros, .ones = 1U << channels});
  }
  Port backdrop = connect_backdrop(stages, plan);
  if (backdrop) backdrop = stages.enlarge[1].connect(target_, backdrop, step);
  const Port composed =
      stages.fine.connect(target_, plan, plan.fine(), sheets, at_full_size(), channels, foreground);
  return stages.finish.connect(layer_ops(target_).finish, {channels, scene_.input->light.white},
                               channels + 2, {composed, sheets, backdrop});
}

Port Layers::connect_level(ColourStages& stages, const LayerPlan& plan, Side side, int level,
                           const Port& nearer) const {
  LevelStages& own = stages.levels[index_of(side)][level];
  return own.composite.connect(target_, plan, plan.coarse(side, level),
                               coarse_.connect_sheet(own.sheet, side, level),
                               coarse_.region(side, level), scene_.channels(), nearer);
}

// The coarse layers in front of focus, at level 1. It is missing if there are none.
Port Layers::connect_foreground(ColourStages& stages, const LayerPlan& plan) const {
  Port nearer;
  for (int level = plan.coarsest(Side::in_front); level > 0; --level) {
    Enlarge& enlarge = stages.levels[index_of(Side::in_front)][level].enlarge;
    if (nearer) nearer = enlarge.connect(target_, nearer, plan.grids().step(level + 1));
    nearer = connect_level(stages, plan, Side::in_front, level, nearer);
  }
  return nearer;
}

// Likewise those behind focus, and behind them a guess at what foregrounds hide.
Port Layers::connect_backdrop(ColourStages& stages, const LayerPlan& plan) const {
  const LayerOps& ops = layer_ops(target_);
  const int channels = scene_.channels();
  Port farther;
  for (int level = plan.coarsest(Side::behind); level > 0; --level) {
    LevelStages& own = stages.levels[index_of(Side::behind)][level];
    const Port composed = connect_level(stages, plan, Side::behind, level);
    if (farther) farther = own.enlarge.connect(target_, farther, plan.grids().step(level + 1));
    farther = farther ? own.lay_over.connect(ops.lay_over, {channels}, channels + 1, {composed, farther}) : composed;
  }
  const Port hidden = plan.has_foreground() ? coarse_.connect_surroundings(stages.surroundings) : Port{};
  if (!farther && !hidden) return {};
  return stages.backdrop.connect(ops.make_backdrop, {channels}, channels + 1, {farther, hidden});
}

}  // namespace bokeh
