#include "colour/encoder.h"

namespace bokeh {

Signals Encoder::connect(Target target, const Input& input, Port light) {
  return split(
      target, input,
      to_signal_.connect(colour_ops(target).to_signal, input.light, light.channels, {light}));
}

Signals Encoder::connect_coarse(Target target, const Input& input, Port light, GridStep step) {
  const Port signal =
      to_signal_.connect(colour_ops(target).to_signal, input.light, light.channels, {light});

  // 4:2:0 chroma has the coarse grid's size, so it need not be enlarged and reduced again.
  const Subsampling& chroma = input.picture.chroma;
  if (chroma.log2_x == 1 && chroma.log2_y == 1 && step.x.halved && step.y.halved) {
    return {resite_.connect(target, signal.part(1, 2), chroma.step(0)),
            enlarge_.connect(target, signal.part(0, 1), step)};
  }
  return split(target, input, enlarge_.connect(target, signal, step));
}

Signals Encoder::split(Target target, const Input& input, Port signal) {
  const Picture& picture = input.picture;
  return {picture.colours == 3 ? reduce_chroma(target, input, signal) : Port{}, signal.part(0, 1),
          picture.has_alpha ? signal.part(picture.colours, 1) : Port{}};
}

Port Encoder::reduce_chroma(Target target, const Input& input, Port signal) {
  const RowOps& ops = row_ops(target);
  const Subsampling& subsampling = input.picture.chroma;
  const bool by_alpha =
      input.picture.has_alpha && !input.light.premultiplied && subsampling.steps() > 0;
  Port chroma = signal.part(1, 2);
  if (by_alpha)
    chroma = weigh_.connect(ops.weigh, {2, kLeastChromaWeight}, 3, {signal.part(3, 1), chroma});
  for (int i = 0; i < subsampling.steps(); ++i)
    chroma = reduce_[i].connect(target, chroma, subsampling.step(i));
  return by_alpha ? unweigh_.connect(ops.unweigh, {2, 0}, 2, {chroma}) : chroma;
}

}  // namespace bokeh
