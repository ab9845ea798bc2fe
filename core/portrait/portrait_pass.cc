#include "portrait/portrait_pass.h"

#include "portrait/portrait_ops.h"
#include "portrait/tuning.h"

namespace bokeh {

void PortraitPass::run(const Input& input, const Map& matte, const Map& depth, const Focus& focus,
                       const BlurRequest& request, const Output& output) {
  using namespace portrait_tuning;
  const Subject subject = {
      &matte, std::max(kFirstLayerOverSubject, static_cast<int>(focus.radius * kLayersPerRadius))};
  const Scene& scene = layers_.plan(input, depth, focus, request,
                                    kFineness[static_cast<size_t>(request.quality)], subject);
  const auto sheets_of = [&](Worker& worker) {
    return worker.surfaces.connect(scene, request.quality != Quality::draft);
  };
  layers_.store(workers_, sheets_of);

  const int channels = scene.channels();
  const Subsampling& chroma = input.picture.chroma;
  const Region fine = at_full_size();
  const Region sharp = fine.joined(scene.region(kSubject));
  const Blank blurred = {.zeros = (1U << kOfSource | 1U << kOfGrain | 1U << kSpilt) << channels,
                         .ones = 1U << kOfHalfSize << channels};
  scheduler_.stream(
      input.picture.area(), HalfSizeBlur::border(scene), workers_, [&](Worker& worker) -> Graph& {
        const HalfSizeBlur::Result background = worker.blur.connect(layers_, sheets_of(worker));
        const Port cover = worker.matte.connect(target_, matte, input.edge);
        const Port full = connect_light(worker, background, cover)
                              .confined(HalfSizeBlur::around_pixels(fine, input), blurred);
        const Port shares = worker.shares.connect(portrait_ops(target_).share_subject, {}, 2,
                                                  {full.part(channels, kSpilt + 1), cover});
        const TwoSizeEncoder::Result encoded =
            worker.encoder.connect(scene, background.half, full, fine, scene.region(kBackground));
        const Signals signals = worker.noise.connect(target_, *output.noise, chroma,
                                                     encoded.signals, shares.part(kOfGrain, 1));
        Signals source = worker.source.connect(target_, input.picture, input.edge);
        if (output.source_share == 0) source = within(source, sharp, chroma);
        return worker.writer.connect(
            target_, output,
            worker.keeper.connect(
                target_, signals, source,
                worker.keeper.shares_of(target_, shares.part(kOfSource, 1), chroma),
                output.source_share),
            {encoded.blurred, sharp});
      });
}

// Elsewhere a pixel is either solid subject, or background that is blurred at half size.
Region PortraitPass::at_full_size() {
  const Scene& scene = layers_.scene();
  const Region region = scene.region(kFine, 0, 1).joined(scene.region(kOutline, 0, 2));
  const Rect area = scene.input->picture.area();
  over_subject_.reset(scene.region(kOverSubject), area.columns, 0);
  over_subject_.find(area.rows);
  return over_subject_.samples().empty() ? region
                                         : region.joined(layers_.spilt_by(kOverSubject, 0));
}

Port PortraitPass::connect_light(Worker& worker, const HalfSizeBlur::Result& background,
                                 const Port& matte) const {
  const Scene& scene = layers_.scene();
  const int channels = scene.channels();
  const LightParams& light = scene.input->light;
  const Port laid = worker.overlay.connect(target_, light, background.full.part(0, channels),
                                           background.source, matte, matte_tuning::kOfPortrait);
  Port over = background.over_subject;
  if (over) over = worker.enlarge.connect(target_, over, scene.plan->grids().step(1));
  return worker.finish.connect(portrait_ops(target_).finish_portrait, {channels, light.white},
                               channels + kSpilt + 1, {laid}, {background.full}, around(matte, 2),
                               {over});
}

}  // namespace bokeh
