#include "draft/half_size.h"

namespace bokeh {

Port HalfSurfaces::connect(const Scene& scene, bool looks_between_hairs) {
  constexpr int kSplitReach = 2;
  const int channels = scene.channels();
  Port light = connect_light(scene, looks_between_hairs);
  if (scene.level() == 2)
    light = reduce_[1].connect(scene.target, light, scene.plan->grids().step(2));
  return split_.connect(draft_ops(scene.target).split_halved,
                        {channels, light.channels > channels, scene.plan->ladder()},
                        2 * sheet_channels(channels), around(connect_moments(scene), kSplitReach),
                        around(light, kSplitReach));
}

// At level 1. With a subject, it is times a weight, and then that weight.
Port HalfSurfaces::connect_light(const Scene& scene, bool looks_between_hairs) {
  const Target target = scene.target;
  const Input& input = *scene.input;
  const RowOps& ops = row_ops(target);
  const GridStep step = scene.plan->grids().step(1);
  const int channels = scene.channels();
  Port matte;
  Port weight;
  if (scene.matte != nullptr) {
    matte = matte_.connect(target, *scene.matte, input.edge);
    weight = weight_.connect(target, input, matte, scene.region(kSubject));
  }
  Port light;
  if (Decoder::can_reduce(input.picture, step)) {
    light = decoder_.connect_reduced(target, input, step, weight);
  } else {
    light = decoder_.connect(target, input);
    if (weight) light = weigh_.connect(ops.weigh, {channels, 0}, channels + 1, {weight, light});
    light = reduce_[0].connect(target, light, step);
  }
  if (!looks_between_hairs) return light;

  const auto on_outline = [&](const Port& port, int level) {
    return port.confined(scene.region(kOutline, level, input.colour_bleed()),
                         Blank::all_zeros(channels + 1));
  };
  const Port between = between_hairs_.connect(
      matte_ops(target).find_between_hairs, {channels, input.light.white}, channels + 1, {weight},
      around(outline_.connect(target, input), 2), around(matte, 2));
  return add_between_.connect(
      ops.add_scaled, {channels + 1, 1}, channels + 1,
      {on_outline(reduce_between_.connect(target, on_outline(between, 0), step), 1), light});
}

Port HalfSurfaces::connect_moments(const Scene& scene) {
  const DraftOps& ops = draft_ops(scene.target);
  const GridStep step = scene.plan->grids().step(scene.level());
  const Map& map = *scene.map;
  const Edge edge = scene.input->edge;
  if (map.halvings == scene.level() && step.x.halved && step.y.halved)
    return spread_map_.connect(ops.spread_map, {}, kMoments,
                               around(map_.connect_as_stored(scene.target, map, edge), 1));
  BOKEH_ASSERT(scene.level() == 1 || map.halvings == 1);
  const Port finer = scene.level() == 2 ? map_.connect_as_stored(scene.target, map, edge)
                                        : map_.connect(scene.target, map, edge);
  return halve_map_.connect(ops.halve_map, {}, kMoments, finer, step);
}

HalfSizeBlur::Result HalfSizeBlur::connect(const Layers& layers, const Port& sheets) {
  const Scene& scene = layers.scene();
  const Target target = scene.target;
  const DraftOps& ops = draft_ops(target);
  const int channels = scene.channels();
  const unsigned cover = 1U << channels;
  sheets.confined(layers.sheets_needed(), {.zeros = cover | cover << sheet_channels(channels)});
  Result result;
  result.source = decoder_.connect(target, *scene.input);
  const Port map = map_.connect(target, *scene.map, scene.input->edge);
  std::array<Port, 3> halves;
  std::array<Port, 3> fulls;
  for (int i = 0; i < layers.colours(); ++i) {
    ColourStages& stages = colours_[i];
    const Layers::Composites half = layers.connect(stages.coarse, i, sheets);
    const Layers::Composites full = layers.enlarge(stages.coarse, half);
    if (i == 0) result.over_subject = half.over_subject;
    halves[i] = stages.flatten.connect(ops.flatten, {channels, scene.plan->up_to(scene.level())},
                                       channels, {half.foreground, half.backdrop, sheets});
    fulls[i] = stages.lay_in.connect(ops.lay_in_sharp,
                                     {channels, scene.input->light.white, scene.plan->ladder(),
                                      static_cast<float>(scene.plan->fineness().first_radius)},
                                     channels + kShares, around(map, 2), around(result.source, 1),
                                     {full.foreground}, {full.backdrop});
  }
  const auto joined = [&](PixelStage<Join>& join, const std::array<Port, 3>& each) {
    const int all = each[0].channels;
    return each[1] ? join.connect(layer_ops(target).join_colours, {channels, all}, all, each)
                   : each[0];
  };
  result.half = enlarge_.connect(scene, joined(join_[0], halves), 1);
  result.full = joined(join_[1], fulls);
  return result;
}

TwoSizeEncoder::Result TwoSizeEncoder::connect(const Scene& scene, const Port& half,
                                               const Port& full, const Region& region,
                                               const Region& seen) {
  const Target target = scene.target;
  const Input& input = *scene.input;
  const GridStep step = scene.plan->grids().step(1);
  const Subsampling& chroma = input.picture.chroma;
  // Colour that has been divided by alpha cannot be enlarged.
  Signals blurred = input.light.has_alpha
                        ? half_.connect(target, input, enlarge_.connect(target, half, step))
                        : half_.connect_coarse(target, input, half, step);
  if (!seen.is_everywhere()) blurred = within(blurred, seen, chroma);
  const Signals sharp = full_.connect(target, input, full.part(0, half.channels));
  return {choose_.connect(
              target, within(sharp, region, chroma), blurred,
              choose_.shares_of(target, full.part(half.channels + kOfHalfSize, 1), chroma), 0),
          blurred};
}

}  // namespace bokeh
