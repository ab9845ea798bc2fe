// Builds the stages that resample chroma and convert between signals and linear light.
#include "picture/light.h"

namespace bokeh {
namespace {

// With straight alpha, a transparent pixel may hold any colour, which must not bleed into visible
// pixels. So subsampled chroma is resampled with alpha as its weight. A wholly transparent pixel
// gets this weight, which avoids a division by zero.
constexpr float kLeastChromaWeight = 1e-9F;
constexpr int kChromaChannels = 2;

bool weighs_chroma_by_alpha(const Input& input) {
  return input.picture.has_alpha && !input.light.premultiplied && input.picture.chroma.steps() > 0;
}

Port weigh_chroma(Graph& graph, const Port& chroma, const Port& alpha) {
  return graph.apply(&RowOps::weigh, {kChromaChannels, kLeastChromaWeight},
                     weighted_channels(kChromaChannels), {.weight = alpha, .values = chroma});
}

Port unweigh_chroma(Graph& graph, const Port& weighted) {
  return graph.apply(&RowOps::unweigh, {kChromaChannels, 0}, kChromaChannels, weighted);
}

// Upsamples the second and third components to the size of the first, if they are subsampled.
Port enlarge_chroma(Graph& graph, const Input& input, const Signals& signals) {
  Subsampling subsampling = input.picture.chroma;
  Port chroma = signals[kOtherColours];
  const bool by_alpha = weighs_chroma_by_alpha(input);
  if (by_alpha) {
    const Port alpha = shares_by_group(graph, signals[kAlphaPlane], subsampling)[kOtherColours];
    chroma = weigh_chroma(graph, chroma, alpha);
    // Shift co-sited chroma slightly, so that a pixel exactly on a chroma sample of no weight still
    // gets a contribution from the neighbouring sample.
    subsampling.siting_x = std::max(subsampling.siting_x, 1e-3F);
  }
  for (int i = subsampling.steps() - 1; i >= 0; --i)
    chroma = enlarge(graph, chroma, subsampling.step(i));
  return by_alpha ? unweigh_chroma(graph, chroma) : chroma;
}

// Splits the output of ColourOps::to_signal into plane groups, and downsamples the chroma.
Signals split_and_subsample(Graph& graph, const Input& input, const Port& signal) {
  const Picture& picture = input.picture;
  const Port alpha = picture.has_alpha ? signal.channel(picture.colours) : Port{};
  if (picture.colours == 1) return {Port{}, signal.channel(0), alpha};
  Port chroma = signal.part(1, kChromaChannels);
  const bool by_alpha = weighs_chroma_by_alpha(input);
  if (by_alpha) chroma = weigh_chroma(graph, chroma, alpha);
  for (int i = 0; i < picture.chroma.steps(); ++i)
    chroma = reduce(graph, chroma, picture.chroma.step(i));
  return {by_alpha ? unweigh_chroma(graph, chroma) : chroma, signal.channel(0), alpha};
}

// Reads the input's lamp map, upsampled to half the picture's size.
Port read_lamps(Graph& graph, const Input& input) {
  return enlarge_times(graph, read_store(graph, *input.lamps, input.edge), input.lamp_halvings - 1);
}

// Applies ColourOps::to_half_light. Its output has half the width of the picture, and all its rows.
class HalfWidthLight final : public RowStage {
 public:
  // `chroma` and `lamps` have half the width. If `shares_lamp_rows`, the lamps have half the rows
  // too.
  Port connect(const LightParams& light, const Port& luma, const Port& chroma, AxisStep chroma_step,
               const Port& weight, const Port& lamps, bool shares_lamp_rows) {
    light_ = light;
    chroma_step_ = chroma_step;
    const Axis full_width = chroma_step.reducing();
    const Axis half_width = {.reach = 1};
    return wire(weight ? 4 : 3,
                {Read(luma, full_width), Read(chroma, half_width), Read(weight, full_width),
                 Read(lamps, half_width, {shares_lamp_rows ? -1 : 0})});
  }

 private:
  enum { kLuma, kChroma, kWeight, kLamps };

  void produce(int y, Span blocks, Row out) override {
    const int x = blocks.begin;
    const int lamp_y = y >> -read(kLamps).y.log2_step;
    ops<ColourOps>().to_half_light(light_, chroma_step_.leanings(),
                                   {.luma = input(kLuma).row(y, 2 * x),
                                    .chroma = input(kChroma).row(y, x),
                                    .weight = input(kWeight) ? input(kWeight).row(y, 2 * x) : Row{},
                                    .lamps = input(kLamps) ? input(kLamps).row(lamp_y, x) : Row{}},
                                   out, blocks.size());
  }

  LightParams light_;
  AxisStep chroma_step_;
};

}  // namespace

Port decode(Graph& graph, const Input& input) {
  const Signals signals = read_signals(graph, input.picture, input.edge);
  const Port light = graph.apply(&ColourOps::to_light, input.light, input.picture.channels(),
                                 {.first = signals[kFirstColour],
                                  .others = enlarge_chroma(graph, input, signals),
                                  .alpha = signals[kAlphaPlane]});
  if (input.lamps == nullptr) return light;
  return graph.apply(
      &ColourOps::raise_lamps, input.light, light.channels,
      {.light = light, .lamps = enlarge(graph, read_lamps(graph, input), kHalveBoth)});
}

bool can_decode_reduced(const Picture& picture, GridStep step) {
  return step.x.halved && picture.chroma.log2_x == 1 && picture.chroma.steps() == 1 &&
         !picture.has_alpha;
}

Port decode_reduced(Graph& graph, const Input& input, GridStep step, const Port& weight) {
  const GridStep chroma_step = input.picture.chroma.step(0);
  const Signals signals = read_signals(graph, input.picture, input.edge);
  Port chroma = signals[kOtherColours];
  if (chroma_step.y.halved) chroma = enlarge(graph, chroma, {.x = {}, .y = chroma_step.y});

  // With spots the lamp map has three channels, which take too long to upsample vertically. Each of
  // its rows then serves two rows of pixels.
  const bool shares_lamp_rows = input.light.has_spots;
  Port lamps = input.lamps != nullptr ? read_lamps(graph, input) : Port{};
  if (lamps && !shares_lamp_rows) lamps = enlarge(graph, lamps, {.x = {}, .y = {.halved = true}});

  const Port narrow = graph.add<HalfWidthLight>(input.light, signals[kFirstColour], chroma,
                                                chroma_step.x, weight, lamps, shares_lamp_rows);
  return step.y.halved ? reduce(graph, narrow, {.x = {}, .y = step.y}) : narrow;
}

Signals encode(Graph& graph, const Input& input, const Port& light) {
  return split_and_subsample(
      graph, input, graph.apply(&ColourOps::to_signal, input.light, light.channels, light));
}

Signals encode_enlarged(Graph& graph, const Input& input, const Port& light, GridStep step) {
  const Port signal = graph.apply(&ColourOps::to_signal, input.light, light.channels, light);

  // 4:2:0 chroma has the coarse grid's size, so it need not be enlarged and reduced again.
  const Subsampling& chroma = input.picture.chroma;
  if (chroma.log2_x == 1 && chroma.log2_y == 1 && step.x.halved && step.y.halved) {
    return {resite(graph, signal.part(1, kChromaChannels), chroma.step(0)),
            enlarge(graph, signal.channel(0), step)};
  }
  return split_and_subsample(graph, input, enlarge(graph, signal, step));
}

}  // namespace bokeh
