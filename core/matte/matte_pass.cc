#include "matte/matte_pass.h"

namespace bokeh {

void MattePass::run(const Input& input, const Map& map, const BlurRequest& request,
                    const Output& output) {
  input_ = &input;
  map_ = &map;
  source_share_ = output.source_share;
  marks_.mark(target_, scheduler_, map, input.edge, map_ops(target_).mark_cover, {}, kCoverMarks);
  blur_.prepare(target_, scheduler_, lens_, input, request, input.picture.channels() + 1,
                BackgroundWeight::near(input, marks_.region(kCovered)), workers_,
                [&](Worker& worker) { return connect_background(worker); });
  const StillWeight::Cause cause = {
      map.revision,       lens_.revision(),     request,
      input.edge,         input.colour_bleed(), input.light.is_code_values,
      coarse_share() == 1};
  still_weight_.update(scheduler_, blur_.plan(), cause, workers_, [&](Worker& worker) -> Blur& {
    blur_.connect(worker.blur, connect_background(worker));
    return worker.blur.blur;
  });

  scheduler_.stream(input.picture.area(), blur_.border(), workers_, [&](Worker& worker) -> Graph& {
    const auto [full, half] = blur_.connect(worker.blur, connect_background(worker));
    still_weight_.lend_to(worker.blur.blur, blur_.plan());
    // The subject goes over each background before the two fade, or a grey matte would count twice.
    const Signals source = worker.source.connect(target_, input.picture, input.edge);
    const float share = coarse_share();
    const Signals fine = share < 1 ? connect_fine(worker, full, source) : Signals{};
    const Signals blurred = share > 0 ? encode_coarse(worker, half) : Signals{};
    const Signals coarse = share > 0 ? connect_coarse(worker, half, blurred, source) : Signals{};
    Signals signals = worker.fade.connect(target_, fine, coarse, share);
    if (output.noise->is_on()) {
      const Subsampling& chroma = input.picture.chroma;
      signals = worker.noise.connect(target_, *output.noise, chroma, signals, worker.matte);
      const Port white = worker.white.connect(matte_ops(target_).find_white, {}, 1, {worker.matte});
      signals = worker.keeper.connect(target_, signals, source,
                                      worker.keeper.shares_of(target_, white, chroma), 0);
    }
    return worker.writer.connect(target_, output, signals,
                                 {blurred, share == 1 ? near_subject() : Region{}});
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
  const Port weight =
      worker.weight.connect(target_, *input_, worker.matte, marks_.region(kCovered));
  if (coarse_share() == 1)
    return {worker.decoder.connect_reduced(target_, *input_, blur_.plan().step(1), weight), 1};
  const int channels = worker.light.channels;
  return {worker.weigh.connect(ops.weigh, {channels, 0}, channels + 1, {weight, worker.light}), 0};
}

Signals MattePass::connect_fine(Worker& worker, Port background, const Signals& source) const {
  FineStages& stages = worker.fine;
  const int channels = worker.light.channels;
  const Region open = marks_.region(kOpen);
  const Port composed =
      stages.overlay
          .connect(target_, input_->light, background, worker.light, worker.matte,
                   matte_tuning::kOfMatte)
          .confined(open.grown(Subsampling::kMostExtraRows / 2), {.ones = 1U << channels});
  const Signals signals =
      within(stages.encoder.connect(target_, *input_, composed.part(0, channels)), open,
             input_->picture.chroma);
  const Signals shares =
      stages.keeper.shares_of(target_, composed.part(channels, 1), input_->picture.chroma);
  return stages.keeper.connect(target_, signals, source, shares, source_share_);
}

// Beyond the blur's reach from the subject, the background has its whole weight and the cover is 0.
Region MattePass::near_subject() const {
  return marks_.region(kCovered).grown(blur_.plan().reach() + input_->colour_bleed());
}

Signals MattePass::encode_coarse(Worker& worker, Port background) const {
  // So far below kRippleWeight that no sample which counts has a darkened neighbour.
  constexpr float kLeastWeight = kRippleWeight / 256;
  const Port light =
      worker.coarse.unweigh.connect(row_ops(target_).unweigh, {3, kLeastWeight}, 3, {background});
  return within(worker.coarse.encoder.connect_coarse(target_, *input_, light, blur_.plan().step(1)),
                marks_.region(kOpen), input_->picture.chroma);
}

// The background exists at full size only as signal. So the source's signal is mixed into it, by
// the share at which luma comes out as it would from mixing their light.
Signals MattePass::connect_coarse(Worker& worker, Port background, const Signals& blurred,
                                  const Signals& source) const {
  CoarseStages& stages = worker.coarse;
  const RowOps& ops = row_ops(target_);
  const ColourOps& colour = colour_ops(target_);
  const Subsampling& chroma = input_->picture.chroma;
  const GridStep step = blur_.plan().step(1);
  const Region open = marks_.region(kOpen);
  const Port weight = stages.enlarge_weight.connect(target_, background.part(3, 1), step);
  const Port cover = stages.cover.connect(matte_ops(target_).subject_cover, {}, 1,
                                          {weight.within(open), worker.matte});
  const Port share = stages.share
                         .connect(colour.share_of_signal, input_->light, 1,
                                  {blurred[kFirstColour], source[kFirstColour], cover})
                         .confined(near_subject(), {.zeros = 1});

  // Where the matte is grey, the pixel must be unmixed. That is done on luma, as a grey picture.
  LightParams grey = input_->light;
  grey.colours = 1;
  const Port laid = stages.overlay.connect(
      target_, grey, stages.greys[0].connect(colour.to_light, grey, 1, {blurred[kFirstColour]}),
      stages.greys[1].connect(colour.to_light, grey, 1, {source[kFirstColour]}), cover,
      matte_tuning::kOfMatte, Overlay::kFitted);
  const auto where_grey = [&](PixelStage<NoParams>& stage, const Port& usual, const Port& soft) {
    return stage.connect(matte_ops(target_).choose_by_grey, {}, 1,
                         {usual, soft.within(marks_.region(kGrey)), worker.matte});
  };

  const Port of_chroma = stages.chroma_share.connect(
      ops.mean_of_block, where_grey(stages.any_share, share, laid.part(1, 1)), chroma.log2_x,
      chroma.log2_y);
  Signals result = stages.keeper.connect(target_, blurred, within(source, near_subject(), chroma),
                                         {of_chroma, share}, source_share_);
  result[kFirstColour] = where_grey(stages.luma, result[kFirstColour],
                                    stages.soft_luma.connect(colour.to_signal, grey, 1, {laid}));
  return result;
}

}  // namespace bokeh
