#include "colour/decoder.h"

namespace bokeh {
namespace {

// Spots have three channels to enlarge, so on the way to half size two rows of pixels share them.
bool shares_lamp_rows(const LightParams& light) { return light.has_spots; }

}  // namespace

Port Decoder::connect(Target target, const Input& input) {
  const Picture& picture = input.picture;
  const LightParams& light = input.light;
  const RowOps& ops = row_ops(target);
  const Subsampling& subsampling = picture.chroma;
  auto [others, first, alpha] = reader_.connect(target, picture, input.edge);

  if (alpha && !light.premultiplied && subsampling.steps() > 0) {
    const Port weight =
        chroma_alpha_.connect(ops.least_of_block, alpha, subsampling.log2_x, subsampling.log2_y);
    others = weigh_.connect(ops.weigh, {2, kLeastChromaWeight}, 3, {weight, others});
    // A pixel that lies right on a sample of no weight must still see a neighbour.
    Subsampling nudged = subsampling;
    nudged.siting_x = std::max(nudged.siting_x, 1e-3F);
    others = unweigh_.connect(ops.unweigh, {2, 0}, 2, {enlarge_chroma(target, nudged, others)});
  } else {
    others = enlarge_chroma(target, subsampling, others);
  }
  const ColourOps& colour = colour_ops(target);
  const Port decoded =
      to_light_.connect(colour.to_light, light, picture.channels(), {first, others, alpha});
  if (input.lamps == nullptr) return decoded;
  return raise_lamps_.connect(colour.raise_lamps, light, decoded.channels,
                              {decoded, connect_lamps(target, input, true)});
}

Port Decoder::connect_lamps(Target target, const Input& input, bool at_full_width) {
  if (input.lamps == nullptr) return {};
  Port lamps = read_lamps_.connect(target, *input.lamps, input.edge);
  for (int i = input.lamp_halvings - 1; i > 0; --i)
    lamps = enlarge_lamps_[i].connect(target, lamps, kHalveBoth);
  if (at_full_width || !shares_lamp_rows(input.light))
    lamps = enlarge_lamps_[0].connect(target, lamps, {{.halved = at_full_width}, {.halved = true}});
  return lamps;
}

bool Decoder::can_reduce(const Picture& picture, GridStep step) {
  return step.x.halved && picture.chroma.log2_x == 1 && picture.chroma.steps() == 1 &&
         !picture.has_alpha;
}

Port Decoder::connect_reduced(Target target, const Input& input, GridStep step, Port weight) {
  const GridStep chroma_step = input.picture.chroma.step(0);
  auto [chroma, luma, no_alpha] = reader_.connect(target, input.picture, input.edge);
  if (chroma_step.y.halved)
    chroma = enlarge_chroma_rows_.connect(target, chroma, {.x = {}, .y = chroma_step.y});
  const Port narrow = half_light_.connect(target, input.light, luma, chroma, weight,
                                          connect_lamps(target, input, false), chroma_step.x);
  return step.y.halved ? reduce_.connect(target, narrow, {.x = {}, .y = step.y}) : narrow;
}

Port Decoder::HalfLight::connect(Target target, const LightParams& light, Port luma, Port chroma,
                                 Port weight, Port lamps, AxisStep chroma_step) {
  ops_ = &colour_ops(target);
  light_ = light;
  chroma_step_ = chroma_step;
  const Axis pixels = chroma_step.reducing();
  const Axis halved = {.reach = 1};
  return wire(weight ? 4 : 3, {{luma, pixels},
                               {chroma, halved},
                               {weight, pixels},
                               {lamps, halved, {shares_lamp_rows(light) ? -1 : 0}}});
}

void Decoder::HalfLight::produce(int y, Span blocks, Row out) {
  const Port& weight = input(2);
  const Port& lamps = input(3);
  ops_->to_half_light(
      light_, chroma_step_.leanings(),
      {input(0).row(y, 2 * blocks.begin), input(1).row(y, blocks.begin),
       weight ? weight.row(y, 2 * blocks.begin) : Row{}},
      lamps ? lamps.row(shares_lamp_rows(light_) ? y >> 1 : y, blocks.begin) : Row{}, out,
      blocks.size());
}

Port Decoder::enlarge_chroma(Target target, const Subsampling& subsampling, Port chroma) {
  for (int i = subsampling.steps() - 1; i >= 0; --i) {
    chroma = enlarge_[i].connect(target, chroma, subsampling.step(i));
  }
  return chroma;
}

}  // namespace bokeh
