#include "depth/coarse_layers.h"

namespace bokeh {

CoarseLayers::Composites CoarseLayers::connect(Stages& stages, const LayerPlan& plan) const {
  HalfScene scene;
  if (plan.scene_level() == 1) {
    // A layer spreads by its reach, and what it could hide there comes from as far again.
    const Reach reach = plan.reach(plan.up_to(1));
    scene.region = scene_.spread(kHalfSize, 1).grown(reach.x, reach.y);
    scene.sheets = scene_.connect(stages.scene, plan.up_to(1), scene.region);
  }
  const Composites both = {connect_foreground(stages, plan, scene),
                           connect_backdrop(stages, plan, scene)};
  if (scene.sheets && both.foreground && plan.coarsest(Side::behind) > 0)
    stages.levels[0][1].composite.keep_step_with(stages.levels[1][1].composite);
  return both;
}

Port CoarseLayers::connect_composite(Stages& stages, const LayerPlan& plan, const HalfScene& scene,
                                     Side side, int level, Port nearer) const {
  LevelStages& own = stages.levels[index_of(side)][level];
  const bool is_stored = level >= stored_.first_level();
  return own.composite.connect(
      target_, plan, plan.coarse(side, level),
      is_stored ? stored_.connect_sheet(own.sheet, side, level) : scene.sheets,
      is_stored ? stored_.region(side, level) : scene.region, scene_.channels(), nearer);
}

Port CoarseLayers::connect_foreground(Stages& stages, const LayerPlan& plan,
                                      const HalfScene& scene) const {
  Port nearer;
  for (int level = plan.coarsest(Side::in_front); level > 0; --level) {
    if (nearer)
      nearer = stages.levels[index_of(Side::in_front)][level].enlarge.connect(
          target_, nearer, plan.grids().step(level + 1));
    nearer = connect_composite(stages, plan, scene, Side::in_front, level, nearer);
  }
  return nearer;
}

Port CoarseLayers::connect_backdrop(Stages& stages, const LayerPlan& plan,
                                    const HalfScene& scene) const {
  const LayerOps& ops = layer_ops(target_);
  const Grids& grids = plan.grids();
  const int channels = scene_.channels();
  Port farther;
  for (int level = plan.coarsest(Side::behind); level > 0; --level) {
    LevelStages& own = stages.levels[index_of(Side::behind)][level];
    const Port composed = connect_composite(stages, plan, scene, Side::behind, level, {});
    farther = !farther
                  ? composed
                  : own.lay_over.connect(
                        ops.lay_over, {channels}, channels + 1,
                        {composed, own.enlarge.connect(target_, farther, grids.step(level + 1))});
  }
  const Port hidden =
      plan.has_foreground() ? stored_.connect_surroundings(stages.surroundings) : Port{};
  if (!farther && !hidden) return {};
  return stages.backdrop.connect(ops.make_backdrop, {channels}, channels + 1, {farther, hidden});
}

}  // namespace bokeh
