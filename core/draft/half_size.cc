#include "draft/half_size.h"

namespace bokeh {

Port HalfSurfaces::connect(const Scene& scene, bool looks_between_hairs) {
  constexpr int kSplitReach = 2;
  const Target target = scene.target;
  const Input& input = *scene.input;
  const GridStep step = scene.plan->grids().step(1);
  const int channels = scene.channels();
  Port matte;
  Port weight;
  if (scene.matte != nullptr) {
    matte = matte_.connect(target, *scene.matte, input.edge);
    weight = weight_.connect(target, input, matte, scene.region(kSubject));
  }
  Port light;
  if (Decoder::can_reduce(input.picture, step) && !looks_between_hairs) {
    light = decoder_.connect_reduced(target, input, step, weight);
  } else {
    light = decoder_.connect(target, input);
    if (weight)
      light = weigh_.connect(matte_ops(target).weigh_background, {channels, input.light.white},
                             channels + 1, {weight}, around(light, 2), around(matte, 2));
    light = reduce_.connect(target, light, step);
  }
  return split_.connect(draft_ops(target).split_halved,
                        {channels, light.channels > channels, scene.plan->ladder()},
                        2 * sheet_channels(channels), around(connect_moments(scene), kSplitReach),
                        around(light, kSplitReach));
}

Port HalfSurfaces::connect_moments(const Scene& scene) {
  const DraftOps& ops = draft_ops(scene.target);
  const GridStep step = scene.plan->grids().step(1);
  const Edge edge = scene.input->edge;
  if (scene.map->halvings == 1 && step.x.halved && step.y.halved)
    return spread_map_.connect(ops.spread_map, {}, kMoments,
                               around(map_.connect_as_stored(scene.target, *scene.map, edge), 1));
  return halve_map_.connect(ops.halve_map, {}, kMoments,
                            map_.connect(scene.target, *scene.map, edge), step);
}

HalfSizeBlur::Result HalfSizeBlur::connect(const Layers& layers, const Port& sheets) {
  const Scene& scene = layers.scene();
  const Target target = scene.target;
  const DraftOps& ops = draft_ops(target);
  const int channels = scene.channels();
  const unsigned cover = 1U << channels;
  sheets.confined(layers.at_half_size(), {.zeros = cover | cover << sheet_channels(channels)});
  Result result;
  result.source = decoder_.connect(target, *scene.input);
  const Port map = map_.connect(target, *scene.map, scene.input->edge);
  std::array<Port, 3> halves;
  std::array<Port, 3> fulls;
  for (int i = 0; i < layers.colours(); ++i) {
    ColourStages& stages = colours_[i];
    const Layers::Composites half = layers.connect(stages.coarse, i, sheets);
    const Layers::Composites full = layers.enlarge(stages.coarse, i, half);
    if (i == 0) result.over_subject = half.over_subject;
    halves[i] = stages.flatten.connect(ops.flatten, {channels, scene.plan->up_to(1)}, channels,
                                       {half.foreground, half.backdrop, sheets});
    fulls[i] = stages.lay_in.connect(ops.lay_in_sharp,
                                     {channels, scene.input->light.white, scene.plan->ladder()},
                                     channels + kShares, around(map, 2), around(result.source, 1),
                                     {full.foreground}, {full.backdrop});
  }
  const auto joined = [&](PixelStage<Join>& join, const std::array<Port, 3>& each) {
    const int all = each[0].channels;
    return each[1] ? join.connect(layer_ops(target).join_colours, {channels, all}, all, each)
                   : each[0];
  };
  result.half = joined(join_[0], halves);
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
