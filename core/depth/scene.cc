#include "depth/scene.h"

namespace bokeh {

void Scene::survey(const Input& input, const Map& map, const LayerPlan& plan) {
  input_ = &input;
  map_ = &map;
  plan_ = &plan;
  marks_.mark(target_, scheduler_, map, input.edge, scene_ops(target_).mark_cells,
              {plan.ladder(), {plan.up_to(0), plan.up_to(1)}}, kDepthMarks);
}

Region Scene::halved(Region region, int from_level, int to_level) const {
  for (int level = from_level + 1; level <= to_level; ++level) {
    const GridStep step = plan_->grids().step(level);
    region = step.coarse(region.grown(step.x.halvings(), step.y.halvings()));
  }
  return region;
}

Region Scene::spread(int mark, int level) const {
  const int own = plan_->scene_level();
  return halved(region(mark, own).grown(kEdgeReach), own, level);
}

Port Scene::connect(Stages& stages, Span wanted) const {
  constexpr int kSplitReach = 4;
  const int level = plan_->scene_level();
  const SceneOps& ops = scene_ops(target_);
  const Port light = connect_light(stages, level);
  const Port layers = connect_layers(stages, level);
  layers.stage->keep_rows(2 * kSplitReach + kEdgeReach + 1);
  const Port edges =
      stages.edges.connect(ops.find_edges, plan_->ladder(), kEdgeChannels, {layers, kEdgeReach});
  edges.stage->confine(region(kEdge, level),
                       {.ones = 1U << kClearOfFarther | 1U << kClearOfNearer});
  const Split split = {channels(), input_->light.white, level == 0 ? input_->colour_bleed() : 1,
                       plan_->quality(), wanted};
  return stages.split.connect(ops.split_surfaces, split, 2 * sheet_channels(channels()),
                              {edges, kSplitReach}, {layers, kSplitReach}, {light, kSplitReach});
}

Port Scene::connect(Stages& stages, Span wanted, const Region& region) const {
  const Port sheets = connect(stages, wanted);
  const unsigned cover = 1U << channels();
  sheets.stage->confine(region, {.zeros = cover | cover << sheet_channels(channels())});
  return sheets;
}

Port Scene::connect_light(Stages& stages, int level) const {
  const GridStep step = plan_->grids().step(1);
  if (level > 0 && Decoder::can_reduce(input_->picture, step))
    return stages.decoder.connect_reduced(target_, *input_, step, {});
  const Port light = stages.decoder.connect(target_, *input_);
  return level > 0 ? stages.reduce_light.connect(target_, light, step) : light;
}

Port Scene::connect_layers(Stages& stages, int level) const {
  const GridStep step = plan_->grids().step(1);
  Port values = stages.map.connect(target_, *map_, input_->edge);
  if (level > 0) {
    // Unlike a tent, a block's mean keeps a step in the map within one sample.
    values = step.x.halved ? stages.mean_of_map.connect(row_ops(target_).mean_of_block, values, 1,
                                                        step.y.halvings())
                           : stages.reduce_map.connect(target_, values, step);
  }
  return stages.layers.connect(scene_ops(target_).layer_of_value, plan_->ladder(), 1, {values});
}

}  // namespace bokeh
