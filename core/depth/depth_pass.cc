#include "depth/depth_pass.h"

namespace bokeh {

void DepthPass::run(const Input& input, const Map& map, const Focus& focus,
                    const BlurRequest& request, const Output& output) {
  layers_.prepare(input, map, focus, request,
                  request.quality == Quality::exact ? depth_tuning::kExact : request.quality == Quality::draft ? Fineness{2, 2, {0, 19, 48}, 2} : depth_tuning::kNormal);

  const int channels = input.picture.channels();
  const Subsampling& chroma = input.picture.chroma;
  scheduler_.stream(input.picture.area(), layers_.border(), workers_, [&](Worker& worker) -> Graph& {
    const Port light = layers_.connect(worker.layers);
    Signals signals = worker.encoder.connect(target_, input, light.part(0, channels));
    signals = worker.noise.connect(target_, *output.noise, chroma, signals, light.part(channels + 1, 1));
    const Signals source = within(worker.source.connect(target_, input.picture, input.edge),
                                  layers_.at_full_size(), chroma);
    const Signals shares = worker.keeper.shares_of(target_, light.part(channels, 1), chroma);
    return worker.writer.connect(
        target_, output, worker.keeper.connect(target_, signals, source, shares, output.source_share));
  });
}

}  // namespace bokeh
