#include "matte/matte_pass.h"

namespace bokeh {
namespace {

// How far around a grey pixel of the matte its two colours are looked for.
constexpr int kSoftReach = 2;

}  // namespace

void MattePass::run(const Input& input, const Map& map, const BlurRequest& request,
                    const Output& output) {
  input_ = &input;
  map_ = &map;
  source_share_ = output.source_share;
  marks_.mark(target_, scheduler_, map, input.edge, matte_ops(target_).mark_cells, {}, kMatteMarks);
  blur_.prepare(target_, scheduler_, lens_, input, request, input.picture.channels() + 1, workers_,
                [&](Worker& worker) { return connect_background(worker); });
  const StillWeight::Cause cause = {
      map.revision,       lens_.revision(),     request,
      input.edge,         input.colour_bleed(), input.light.is_code_values,
      coarse_share() == 1};
  still_weight_.update(target_, scheduler_, blur_.plan(), cause, workers_,
                       [&](Worker& worker) -> Blur& {
                         blur_.connect(worker.blur, connect_background(worker));
                         return worker.blur.blur;
                       });

  write_output(scheduler_, workers_, output, blur_.border(), [&](Worker& worker) {
    const auto [full, half] = blur_.connect(worker.blur, connect_background(worker));
    still_weight_.lend_to(worker.blur.blur, blur_.plan());
    worker.light.stage->keep_rows(blur_.rows_ahead() + 4 * kSoftReach);
    worker.matte.stage->keep_rows(blur_.rows_ahead() + 6 * kSoftReach + input.colour_bleed());
    // Each has the source laid over it before they fade, or a soft matte would count twice.
    const Signals source = worker.source.connect(target_, input.picture, input.edge);
    const float share = coarse_share();
    const Signals fine = share < 1 ? connect_fine(worker, full, source) : Signals{};
    const Signals coarse = share > 0 ? connect_coarse(worker, half, source) : Signals{};
    Signals signals = worker.fade.connect(target_, fine, coarse, share);
    if (output.noise->is_on()) {
      const Subsampling& chroma = input.picture.chroma;
      signals = worker.noise.connect(target_, *output.noise, chroma, signals, worker.matte);
      const Port white = worker.white.connect(matte_ops(target_).find_white, {}, 1, {worker.matte});
      signals = worker.keeper.connect(target_, signals, source,
                                      worker.keeper.shares_of(target_, white, chroma), 0);
    }
    worker.writer.connect(target_, output, signals);
  });
}

// How much of the result is encoded at level 1.
float MattePass::coarse_share() const {
  return blur_.can_start_reduced() ? blur_.plan().smoothness() : 0;
}

// The light times a weight that is 0 on the subject, and then that weight.
Gridded MattePass::connect_background(Worker& worker) const {
  const RowOps& ops = row_ops(target_);
  worker.light = worker.decoder.connect(target_, *input_);
  worker.matte = worker.matte_reader.connect(target_, *map_, input_->edge);
  const int bleed = input_->colour_bleed();
  const Port grown = worker.dilate.connect(ops.dilate, {1, bleed}, 1, {worker.matte, bleed});
  const Port weight =
      worker.weight.connect(input_->light.is_code_values ? matte_ops(target_).code_value_weight
                                                         : matte_ops(target_).background_weight,
                            {}, 1, {grown, worker.matte});
  weight.stage->confine(marks_.region(kCovered).grown(bleed), {.ones = 1});
  if (coarse_share() == 1)
    return {worker.decoder.connect_reduced(target_, *input_, blur_.plan().step(1), weight), 1};
  const int channels = worker.light.channels;
  return {worker.weigh.connect(ops.weigh, {channels, 0}, channels + 1, {weight, worker.light}), 0};
}

Signals MattePass::connect_fine(Worker& worker, Port background, const Signals& source) const {
  FineStages& stages = worker.fine;
  const int channels = worker.light.channels;
  const Port composed = stages.compose.connect(
      matte_ops(target_).compose_matte,
      {channels, input_->light.white, !input_->light.is_code_values}, channels + 1, {background},
      {worker.light, kSoftReach}, {worker.matte, kSoftReach});
  const Region open = marks_.region(kOpen);
  composed.stage->confine(open.grown(Subsampling::kMostExtraRows / 2), {.ones = 1U << channels});
  const Signals signals =
      stages.shown.connect(stages.encoder.connect(target_, *input_, composed.part(0, channels)),
                           open, input_->picture.chroma);
  const Signals shares =
      stages.keeper.shares_of(target_, composed.part(channels, 1), input_->picture.chroma);
  return stages.keeper.connect(target_, signals, source, shares, source_share_);
}

Signals MattePass::connect_coarse(Worker& worker, Port background, const Signals& source) const {
  // Far enough below kLeastCover that the pixels above it have no dark neighbour.
  constexpr float kLeastWeight = kLeastCover / 256;
  CoarseStages& stages = worker.coarse;
  const RowOps& ops = row_ops(target_);
  const Subsampling& chroma = input_->picture.chroma;
  const GridStep step = blur_.plan().step(1);
  background.stage->keep_rows(4 + kSoftReach);
  const Port light = stages.unweigh.connect(ops.unweigh, {3, kLeastWeight}, 3, {background});
  const Region open = marks_.region(kOpen);
  const Signals encoded = stages.encoder.connect_coarse(target_, *input_, light, step);
  const Signals signals = stages.shown.connect(encoded, open, chroma);

  // Beyond its reach, the background has its whole weight and the source plays no part.
  const Region near_subject =
      marks_.region(kCovered).grown(blur_.plan().reach() + input_->colour_bleed());
  const Signals kept = stages.source.connect(source, near_subject, chroma);

  // There is no light at full size to lay the source over. Luma tells what share of the source's
  // signal comes to the same.
  const Port weight = stages.enlarge_weight.connect(
      target_, stages.weight.connect(background.part(3, 1), step.around_coarse(open)), step);
  const Port cover =
      stages.cover.connect(matte_ops(target_).subject_cover, {}, 1, {weight, worker.matte});
  const Port share = stages.share.connect(colour_ops(target_).share_of_signal, input_->light, 1,
                                          {signals[kFirstColour], source[kFirstColour], cover});
  share.stage->confine(near_subject, {.zeros = 1});

  // That will not do for a grey matte, where luma is composed as the light of a grey picture.
  const ColourOps& colour = colour_ops(target_);
  LightParams grey = input_->light;
  grey.colours = 1;
  const Port composed = stages.compose.connect(
      matte_ops(target_).compose_grey, {1, grey.white, true}, 2,
      {stages.greys[0].connect(colour.to_light, grey, 1, {signals[kFirstColour]})},
      {stages.greys[1].connect(colour.to_light, grey, 1, {source[kFirstColour]}), kSoftReach},
      {cover, kSoftReach});
  for (const Port& port : {encoded[kFirstColour], source[kFirstColour], cover, share, composed})
    port.stage->keep_rows(chroma.rows_in_use() + 2 * kSoftReach);

  const Region outline = marks_.region(kOutline);
  const Port any_share =
      stages.any_share.connect(target_, share, composed.part(1, 1), worker.matte, outline);
  const Port of_chroma =
      stages.chroma_share.connect(ops.mean_of_block, any_share, chroma.log2_x, chroma.log2_y);
  Signals result = stages.keeper.connect(target_, signals, kept, {of_chroma, share}, source_share_);
  result[kFirstColour] = stages.luma.connect(
      target_, result[kFirstColour],
      stages.soft_luma.connect(colour.to_signal, grey, 1, {composed}), worker.matte, outline);
  return result;
}

}  // namespace bokeh
