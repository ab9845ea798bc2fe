#include "draft/draft_pass.h"

#include "draft/tuning.h"

namespace bokeh {

void DraftPass::run(const Input& input, const Map& map, const Focus& focus,
                    const BlurRequest& request, const Output& output) {
  const Scene& scene = layers_.plan(input, map, focus, request, draft_tuning::kDraft);
  layers_.store(workers_, [&](Worker& worker) { return worker.surfaces.connect(scene); });

  const int channels = scene.channels();
  const Subsampling& chroma = input.picture.chroma;
  const Region in_focus = scene.region(kFine, 0, 1);
  const Blank blurred = {.zeros = 1U << (channels + kOfSource) | 1U << (channels + kOfGrain),
                         .ones = 1U << (channels + kOfHalfSize)};
  scheduler_.stream(
      input.picture.area(), HalfSizeBlur::border(scene), workers_, [&](Worker& worker) -> Graph& {
        const HalfSizeBlur::Result light =
            worker.blur.connect(layers_, worker.surfaces.connect(scene));
        const Port full =
            light.full.confined(HalfSizeBlur::around_pixels(in_focus, input), blurred);
        const TwoSizeEncoder::Result encoded =
            worker.encoder.connect(scene, light.half, full, in_focus);
        const Signals signals = worker.noise.connect(
            target_, *output.noise, chroma, encoded.signals, full.part(channels + kOfGrain, 1));
        Signals source = worker.source.connect(target_, input.picture, input.edge);
        if (output.source_share == 0) source = within(source, in_focus, chroma);
        const Signals shares =
            worker.keeper.shares_of(target_, full.part(channels + kOfSource, 1), chroma);
        return worker.writer.connect(
            target_, output,
            worker.keeper.connect(target_, signals, source, shares, output.source_share),
            {encoded.blurred, in_focus});
      });
}

}  // namespace bokeh
