// Builds and runs the graphs of the depth blur at normal and exact quality.
#include "passes/depth/depth_pass.h"

#include "passes/depth/composite.h"

namespace bokeh {
namespace {

// Gives the scene's front and back sheets at full size. A pixel on a depth edge is split between
// them only if one of its two surfaces is among the layers `wanted`.
Port make_sheets(Graph& graph, const Scene& scene, Span wanted) {
  constexpr int kSplitReach = 4;
  const Input& input = *scene.input;
  const Ladder& ladder = scene.plan->ladder();
  const Port layers =
      graph.apply(&SceneOps::layer_of_value, ladder, 1, read_map(graph, *scene.map, input.edge));
  const Port edges = graph.confine(
      graph.apply(&SceneOps::find_edges, ladder, kEdgeChannels, around(layers, Scene::kEdgeReach)),
      scene.region(kEdge), {.ones = only(kClearOfFarther) | only(kClearOfNearer)});
  const Split split = {scene.channels(), input.light.white, input.colour_bleed(),
                       scene.plan->fineness().neighbourhood, wanted};
  return graph.apply(&SceneOps::split_surfaces, split, 2 * sheet_channels(scene.channels()),
                     {.edges = around(edges, kSplitReach),
                      .layers = around(layers, kSplitReach),
                      .light = around(decode(graph, input), kSplitReach)});
}

}  // namespace

void DepthPass::run(const Input& input, const Map& map, const Focus& focus,
                    const BlurRequest& request, const Output& output) {
  const Scene& scene = layers_.plan(
      input, map, focus, request,
      request.quality == Quality::exact ? depth_tuning::kExact : depth_tuning::kNormal);
  layers_.store([&](Graph& graph) {
    return make_sheets(graph, scene, {-LayerPlan::kMaxLayer, LayerPlan::kMaxLayer + 1});
  });

  const int border = scene.plan->reach(scene.plan->fine()).x + kBlock;
  runner_.sweep(input.picture.area(), border, [&](Graph& graph) {
    const Port sheets = layers_.needed_part(graph, make_sheets(graph, scene, scene.plan->fine()));
    std::array<Port, 3> colours;
    for (int i = 0; i < layers_.colours(); ++i) colours[i] = blur_colour(graph, i, sheets);
    const LightAndShares blurred = {layers_.join_colours(graph, colours), scene.channels()};
    finish(graph, input, output,
           {.signals = encode(graph, input, blurred.light()),
            .own_grain = blurred.share(kOfGrain),
            .source_share = blurred.share(kOfSource),
            .sharp = layers_.sheets_needed()});
  });
}

// Blurs and composites all the layers of one colour's plan (see Layers::colours()). Gives the
// blurred light at full size, and then the Shares kOfSource and kOfGrain.
Port DepthPass::blur_colour(Graph& graph, int colour, const Port& sheets) const {
  const Scene& scene = layers_.scene();
  const LayerPlan& plan = layers_.plan_of(colour);
  const int channels = scene.channels();
  const Layers::Composites coarse = layers_.compose(graph, colour, sheets);
  const Port foreground = layers_.enlarged(graph, coarse.foreground);
  if (foreground) {
    const Blank clear = {.zeros = first_channels(channels),
                         .ones = only(transmittance_channel(channels))};
    graph.confine(foreground, layers_.spilt_by(side_mark(Side::in_front, 1), colour), clear);
  }
  const Port composite = compose_layers(graph, plan, plan.fine(), sheets, layers_.sheets_needed(),
                                        channels, foreground);
  return graph.apply(&LayerOps::resolve, {channels, scene.input->light.white},
                     channels_with(channels, kOfGrain),
                     {.composite = composite,
                      .scene = sheets,
                      .backdrop = layers_.enlarged(graph, coarse.backdrop)});
}

}  // namespace bokeh
