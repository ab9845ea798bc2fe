#include "colour/decoder.h"

namespace bokeh {

Port Decoder::connect(const RowOps& ops, const Picture& picture, const LightParams& light,
                      Edge edge) {
  const std::span planes(picture.planes);
  const Subsampling& subsampling = picture.chroma;
  const Port first = first_.connect(ops, planes.first(1), edge);
  const Port alpha = picture.has_alpha ? alpha_.connect(ops, planes.last(1), edge) : Port{};
  Port others = picture.colours == 3 ? others_.connect(ops, planes.subspan(1, 2), edge) : Port{};

  if (alpha && !light.premultiplied && subsampling.steps() > 0) {
    const Port weight = chroma_alpha_.connect(ops, alpha, subsampling.log2_x, subsampling.log2_y);
    alpha.stage->keep_rows(3 << subsampling.log2_y);
    others = weigh_.connect(ops.weigh, {2, kLeastChromaWeight}, 3, {weight, others});
    others = unweigh_.connect(ops.unweigh, {2, 0}, 2, {enlarge_chroma(ops, subsampling, others)});
  } else {
    others = enlarge_chroma(ops, subsampling, others);
  }
  return to_light_.connect(ops.to_light, light, picture.channels(), {first, others, alpha});
}

Port Decoder::enlarge_chroma(const RowOps& ops, const Subsampling& subsampling, Port chroma) {
  for (int i = subsampling.steps() - 1; i >= 0; --i) {
    chroma = enlarge_[i].connect(ops, chroma, subsampling.step(i));
  }
  return chroma;
}

}  // namespace bokeh
