#include "depth/depth_pass.h"

#include <algorithm>

namespace bokeh {

void DepthPass::run(const Input& input, const Map& map, const Focus& focus,
                    const BlurRequest& request, const Output& output) {
  plan_.update(lens_, focus, request, 0);
  if (request.fringe != 0) {
    fringe_plans_[0].update(lens_, focus, request, -request.fringe);
    fringe_plans_[1].update(lens_, focus, request, request.fringe);
  }
  scene_.survey(input, map, plan_);
  stored_.fill(std::max(request.radius.x, request.radius.y) * focus.in_front / focus.radius *
               lens_.softening());

  const int channels = scene_.channels();
  const Subsampling& chroma = input.picture.chroma;
  const int border = plan_.reach(plan_.up_to(plan_.scene_level())).x + kBlock;
  write_output(scheduler_, workers_, output, border, [&](Worker& worker) {
    Port light = connect_light(worker.optics[0], plan_);
    if (request.fringe != 0) {
      // What hides what differs by colour too, so each is composed by itself.
      light = worker.join.connect(layer_ops(target_).join_colours, {light.channels}, light.channels,
                                  {light, connect_light(worker.optics[1], fringe_plans_[0]),
                                   connect_light(worker.optics[2], fringe_plans_[1])});
    }
    Signals signals = worker.encoder.connect(target_, input, light.part(0, channels));
    signals =
        worker.noise.connect(target_, *output.noise, chroma, signals, light.part(channels + 1, 1));
    const Signals source = worker.sharp_source.connect(
        worker.source.connect(target_, input.picture, input.edge), at_full_size(plan_), chroma);
    const Signals shares = worker.keeper.shares_of(target_, light.part(channels, 1), chroma);
    worker.writer.connect(
        target_, output,
        worker.keeper.connect(target_, signals, source, shares, output.source_share));
  });
}

// Where the second sweep looks at the picture. A layer spreads by its reach, and what it could hide
// there comes from as far again.
Region DepthPass::at_full_size(const LayerPlan& plan) const {
  if (plan.scene_level() > 0) return scene_.region(kFine);
  const Reach reach = plan.reach(plan.fine());
  return scene_.spread(kFine, 0).grown(2 * reach.x, 2 * reach.y);
}

Port DepthPass::connect_light(Optics& optics, const LayerPlan& plan) const {
  const auto [foreground, backdrop] = coarse_.connect(optics.coarse, plan);
  return plan.scene_level() == 0 ? connect_fine(optics, plan, foreground, backdrop)
                                 : connect_draft(optics, foreground, backdrop);
}

Port DepthPass::connect_fine(Optics& optics, const LayerPlan& plan, Port foreground,
                             Port backdrop) const {
  FineStages& stages = optics.fine;
  const int channels = scene_.channels();
  const GridStep step = plan.grids().step(1);
  if (foreground) {
    const Reach reach = plan.reach(plan.coarse(Side::in_front));
    foreground = stages.enlarge_foreground.connect(target_, foreground, step);
    foreground.stage->confine(scene_.spread(mark_of(Side::in_front, 1), 0).grown(reach.x, reach.y),
                              {.zeros = Blank::all_zeros(channels).zeros, .ones = 1U << channels});
  }
  if (backdrop) backdrop = stages.enlarge_backdrop.connect(target_, backdrop, step);

  const Region present = at_full_size(plan);
  const Port scene = scene_.connect(optics.scene, plan.fine(), present);
  const Port composed =
      stages.composite.connect(target_, plan, plan.fine(), scene, present, channels, foreground);
  return stages.finish.connect(layer_ops(target_).finish, {channels, scene_.input().light.white},
                               channels + 2, {composed, scene, backdrop});
}

// Every layer but the one in focus is coarse, and that is laid in without splitting its edges.
Port DepthPass::connect_draft(Optics& optics, Port foreground, Port backdrop) const {
  DraftStages& stages = optics.draft;
  const DraftOps& ops = draft_ops(target_);
  const int channels = scene_.channels();
  const GridStep step = plan_.grids().step(1);
  const Region in_focus = at_full_size(plan_);
  const Port flat =
      stages.flatten.connect(ops.flatten, {channels}, 2 * channels + 1, {foreground, backdrop});
  const Port blurred = stages.enlarge_blurred.connect(target_, flat.part(0, channels), step);
  const Port behind = stages.behind.connect(
      stages.enlarge_behind.connect(target_, flat.part(channels, channels + 1), step), in_focus);
  const Port sharp =
      stages.sharp.connect(ops.take_sharp, {channels}, sheet_channels(channels),
                           {scene_.connect_layers(optics.scene, 0), Scene::kEdgeReach},
                           {scene_.connect_light(optics.scene, 0)});
  sharp.stage->confine(in_focus, {.zeros = 1U << channels});
  return stages.finish.connect(ops.lay_in_sharp, {channels, scene_.input().light.white},
                               channels + 2, {blurred, behind, sharp});
}

}  // namespace bokeh
