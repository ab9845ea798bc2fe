#include "depth/depth_pass.h"

namespace bokeh {

void DepthPass::run(const Input& input, const Map& map, const Focus& focus,
                    const BlurRequest& request, const Output& output) {
  const Scene& scene = layers_.plan(
      input, map, focus, request,
      request.quality == Quality::exact ? depth_tuning::kExact : depth_tuning::kNormal);
  layers_.store(workers_, [&](Worker& worker) {
    return worker.surfaces.connect(scene, {-LayerPlan::kMaxLayer, LayerPlan::kMaxLayer + 1});
  });

  const int channels = input.picture.channels();
  const Subsampling& chroma = input.picture.chroma;
  const int border = scene.plan->reach(scene.plan->fine()).x + kBlock;
  scheduler_.stream(input.picture.area(), border, workers_, [&](Worker& worker) -> Graph& {
    const Port light = connect_light(worker);
    Signals signals = worker.encoder.connect(target_, input, light.part(0, channels));
    signals =
        worker.noise.connect(target_, *output.noise, chroma, signals, light.part(channels + 1, 1));
    const Signals source =
        within(worker.source.connect(target_, input.picture, input.edge), at_full_size(), chroma);
    const Signals shares = worker.keeper.shares_of(target_, light.part(channels, 1), chroma);
    return worker.writer.connect(
        target_, output,
        worker.keeper.connect(target_, signals, source, shares, output.source_share));
  });
}

// Where the second sweep reads the picture. A fine layer's light spreads by its reach. Its alpha
// there is a blur of the surfaces that it could hide, and so needs the scene as far again.
Region DepthPass::at_full_size() const {
  const Region fine = layers_.scene().region(kFine, 0, Scene::kEdgeReach);
  Region region = fine;
  for (int i = 0; i < layers_.colours(); ++i) {
    const Reach reach = layers_.plan_of(i).reach(layers_.plan_of(i).fine());
    region = region.joined(fine.grown(2 * reach.x, 2 * reach.y));
  }
  return region;
}

Port DepthPass::connect_light(Worker& worker) const {
  const Scene& scene = layers_.scene();
  const int channels = scene.channels();
  const unsigned cover = 1U << channels;
  const Port sheets =
      worker.surfaces.connect(scene, scene.plan->fine())
          .confined(at_full_size(), {.zeros = cover | cover << sheet_channels(channels)});
  std::array<Port, 3> lights;
  for (int i = 0; i < layers_.colours(); ++i) {
    ColourStages& stages = worker.colours[i];
    const Layers::Composites coarse =
        layers_.enlarge(stages.coarse, layers_.connect(stages.coarse, i));
    if (coarse.foreground)
      coarse.foreground.confined(layers_.spilt_by(side_mark(Side::in_front, 1), i),
                                 {.zeros = cover - 1, .ones = cover});
    const LayerPlan& plan = layers_.plan_of(i);
    const Port composed = stages.fine.connect(target_, plan, plan.fine(), sheets, at_full_size(),
                                              channels, coarse.foreground);
    lights[i] =
        stages.finish.connect(layer_ops(target_).finish, {channels, scene.input->light.white},
                              channels + 2, {composed, sheets, coarse.backdrop});
  }
  if (layers_.colours() == 1) return lights[0];
  return worker.join.connect(layer_ops(target_).join_colours, {channels, channels + 2},
                             channels + 2, lights);
}

}  // namespace bokeh
