#include "portrait/portrait_pass.h"

#include "portrait/portrait_ops.h"
#include "portrait/tuning.h"

namespace bokeh {

namespace {

using namespace portrait_tuning;

const Fineness& fineness_for(const Picture& picture, const Map& depth, const BlurRequest& request) {
  const GridStep first = Grids(request.radius, request.field).step(1);
  const bool is_large = std::max(picture.width(), picture.height()) >= kLeastSideForQuarter;
  return request.quality == Quality::draft && is_large && depth.halvings == 1 && first.x.halved &&
                 first.y.halved
             ? kQuarter
             : kFineness[static_cast<size_t>(request.quality)];
}

}  // namespace

void PortraitPass::run(const Input& input, const Map& matte, const Map& depth, const Focus& focus,
                       const BlurRequest& request, const Output& output) {
  const Fineness& fineness = fineness_for(input.picture, depth, request);
  const double over_subject = std::max(kLeastRadiusOverSubject, focus.radius * kShareOverSubject);
  const Subject subject = {&matte,
                           std::max(2, static_cast<int>(over_subject / fineness.first_radius))};
  const Scene& scene = layers_.plan(input, depth, focus, request, fineness, subject);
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
Region PortraitPass::at_full_size() const {
  const Scene& scene = layers_.scene();
  const Region region = scene.region(kFine, 0, 1).joined(scene.region(kOutline, 0, 2));
  return scene.region(kOverSubject).is_empty() ? region
                                               : region.joined(layers_.spilt_by(kOverSubject, 0));
}

Port PortraitPass::connect_light(Worker& worker, const HalfSizeBlur::Result& background,
                                 const Port& matte) const {
  const Scene& scene = layers_.scene();
  const int channels = scene.channels();
  const LightParams& light = scene.input->light;
  const Port laid = worker.overlay.connect(target_, light, background.full.part(0, channels),
                                           background.source, matte, matte_tuning::kOfPortrait);
  const Port over = worker.enlarge.connect(scene, background.over_subject);
  return worker.finish.connect(portrait_ops(target_).finish_portrait, {channels, light.white},
                               channels + kSpilt + 1, {laid}, {background.full}, around(matte, 2),
                               {over});
}

}  // namespace bokeh
