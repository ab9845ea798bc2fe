#include "uniform/uniform_pass.h"

namespace bokeh {

void UniformPass::run(const Input& input, const BlurRequest& request, const Output& output) {
  const BlurPlan& plan = blur_.plan();
  const auto decode = [&](Worker& worker) -> Gridded {
    if (!blur_.can_start_reduced()) return {worker.decoder.connect(target_, input), 0};
    return {worker.decoder.connect_reduced(target_, input, plan.step(1), {}), 1};
  };
  Region translucent;
  if (input.light.has_alpha) {
    const Map alpha = {.picture = Picture::grey(input.picture.planes[Picture::kAlpha]),
                       .is_final = true};
    alpha_marks_.mark(target_, scheduler_, alpha, input.edge, map_ops(target_).mark_cover, {},
                      kCoverMarks);
    translucent = alpha_marks_.region(kOpen);
  }
  blur_.prepare(target_, scheduler_, lens_, input, request, input.picture.channels(), translucent,
                workers_, decode);

  scheduler_.stream(input.picture.area(), blur_.border(), workers_, [&](Worker& worker) -> Graph& {
    const auto [full, half] = blur_.connect(worker.blur, decode(worker));
    const Signals fine = worker.fine_encoder.connect(target_, input, full);
    const Signals coarse = plan.smoothness() > 0 ? worker.coarse_encoder.connect_coarse(
                                                       target_, input, half, plan.step(1))
                                                 : Signals{};
    Signals signals = worker.fade.connect(target_, fine, coarse, plan.smoothness());
    signals = worker.noise.connect(target_, *output.noise, input.picture.chroma, signals);
    const Signals source = worker.source.connect(target_, input.picture, input.edge);
    signals = worker.keeper.connect(target_, signals, source, {}, output.source_share);
    return worker.writer.connect(target_, output, signals);
  });
}

}  // namespace bokeh
