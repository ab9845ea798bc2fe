#include "depth/scene.h"

namespace bokeh {

Port Surfaces::connect(const Scene& scene, Span wanted) {
  constexpr int kSplitReach = 4;
  const SceneOps& ops = scene_ops(scene.target);
  const Input& input = *scene.input;
  const Ladder& ladder = scene.plan->ladder();
  const Port layers = layers_.connect(ops.layer_of_value, ladder, 1,
                                      {map_.connect(scene.target, *scene.map, input.edge)});
  const Port edges =
      edges_.connect(ops.find_edges, ladder, kEdgeChannels, around(layers, Scene::kEdgeReach))
          .confined(scene.region(kEdge), {.ones = 1U << kClearOfFarther | 1U << kClearOfNearer});
  const Split split = {scene.channels(), input.light.white, input.colour_bleed(),
                       scene.plan->fineness().neighbourhood, wanted};
  return split_.connect(ops.split_surfaces, split, 2 * sheet_channels(scene.channels()),
                        around(edges, kSplitReach), around(layers, kSplitReach),
                        around(decoder_.connect(scene.target, input), kSplitReach));
}

}  // namespace bokeh
