// Builds and runs the graph that blurs a whole picture by one radius.
#include "passes/plain_pass.h"

namespace bokeh {

void PlainPass::run(const Input& input, const BlurRequest& request, const Output& output) {
  const BlurPlan& plan = blur_.plan();
  const auto light = [&](Graph& graph) -> Gridded {
    if (blur_.can_start_reduced()) return {decode_reduced(graph, input, plan.step(1)), 1};
    return {decode(graph, input), 0};
  };
  blur_.prepare(runner_, lens_, input, request, input.picture.channels(), find_translucent(input),
                light);

  runner_.sweep(input.picture.area(), blur_.border(), [&](Graph& graph) {
    const Blur::Result blurred = blur_.apply(graph, light(graph));
    // A large blur is so smooth that it can be encoded at half size and then enlarged, which is
    // cheaper. The two methods cross-fade as the radius grows.
    const Signals at_full_size = encode(graph, input, blurred.full);
    const Signals at_half_size = plan.smoothness() > 0
                                     ? encode_enlarged(graph, input, blurred.half, plan.step(1))
                                     : Signals{};
    finish(graph, input, output,
           {cross_fade(graph, at_full_size, at_half_size, plan.smoothness())});
  });
}

// Returns the region in which alpha is below 1. Far from it, blurred alpha is known to be 1 and
// need not be convolved.
Region PlainPass::find_translucent(const Input& input) {
  if (!input.light.has_alpha) return {};
  const Map alpha = {.picture = Picture::grey(input.picture.planes[Picture::kAlpha]),
                     .is_final = true};
  alpha_marks_.mark(runner_, alpha, input.edge, &MapOps::mark_coverage, {}, kCoverageMarks);
  return alpha_marks_.region(kOpen);
}

}  // namespace bokeh
