// Adds the stages that make a scene's sheets at half or quarter size.
#include "passes/half_size/half_sheets.h"

#include "passes/depth/halve.h"
#include "passes/half_size/half_size_ops.h"
#include "passes/matte/subject.h"

namespace bokeh {
namespace {

// Gives the picture's linear light at half size. With a `weight`, which is at full size, it gives
// the light times the weight and then the weight, as RowOps::weigh does.
Port half_size_light(Graph& graph, const Scene& scene, const Port& weight) {
  const Input& input = *scene.input;
  const GridStep step = scene.plan->grids().step(1);
  if (can_decode_reduced(input.picture, step)) return decode_reduced(graph, input, step, weight);
  Port light = decode(graph, input);
  if (weight)
    light = graph.apply(&RowOps::weigh, {light.channels, 0}, weighted_channels(light.channels),
                        {.weight = weight, .values = light});
  return reduce(graph, light, step);
}

// Adds the bright lights that show between the subject's hairs to `background`, which is weighted
// light at half size. `matte` and `weight` are at full size.
Port with_lamps_between_hairs(Graph& graph, const Scene& scene, const Port& background,
                              const Port& matte, const Port& weight) {
  const Input& input = *scene.input;
  const int channels = background.channels;
  const auto on_outline = [&](const Port& port, int level) {
    return graph.confine(port, scene.region(kOutline, level, input.colour_bleed()),
                         {.zeros = first_channels(channels)});
  };
  const Port lamps = graph.apply(
      &MatteOps::find_between_hairs, {scene.channels(), input.light.white}, channels,
      {.weight = weight, .light = around(decode(graph, input), 2), .matte = around(matte, 2)});
  const Port reduced = reduce(graph, on_outline(lamps, 0), scene.plan->grids().step(1));
  return graph.apply(&RowOps::add_scaled, {channels, 1}, channels,
                     {.scaled = on_outline(reduced, 1), .whole = background});
}

// Gives each DepthStat of the depth map, at the size of the scene's sheets.
Port depth_stats(Graph& graph, const Scene& scene) {
  const GridStep step = scene.plan->grids().step(scene.level());
  const Map& map = *scene.map;
  const Edge edge = scene.input->edge;
  if (map.halvings == scene.level() && step.x.halved && step.y.halved)
    return graph.apply(&HalfSizeOps::spread_map, {}, kDepthStats,
                       around(read_map_as_stored(graph, map, edge), 1));
  BOKEH_ASSERT(scene.level() == 1 || map.halvings == 1);
  const Port finer =
      scene.level() == 2 ? read_map_as_stored(graph, map, edge) : read_map(graph, map, edge);
  return halve(graph, &HalfSizeOps::halve_map, {}, kDepthStats, finer, step);
}

}  // namespace

Port make_half_size_sheets(Graph& graph, const Scene& scene, bool looks_between_hairs) {
  constexpr int kSplitReach = 2;
  const Input& input = *scene.input;
  const bool has_subject = scene.matte != nullptr;
  const Port matte = has_subject ? read_map(graph, *scene.matte, input.edge) : Port{};
  const Port weight =
      has_subject ? background_weight(graph, input, matte, scene.region(kSubject)) : Port{};
  Port light = half_size_light(graph, scene, weight);
  if (looks_between_hairs) light = with_lamps_between_hairs(graph, scene, light, matte, weight);
  light = scene.plan->grids().to_level(graph, {light, 1}, scene.level());

  const HalfSplit split = {scene.channels(), has_subject, scene.unmixes_beside_subject,
                           scene.plan->ladder()};
  return graph.apply(
      &HalfSizeOps::split_halved, split, 2 * sheet_channels(scene.channels()),
      {.map = around(depth_stats(graph, scene), kSplitReach), .light = around(light, kSplitReach)});
}

}  // namespace bokeh
