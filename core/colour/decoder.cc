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
    // A pixel that lies right on a sample of no weight must still see a neighbour.
    Subsampling nudged = subsampling;
    nudged.siting_x = std::max(nudged.siting_x, 1e-3F);
    others = unweigh_.connect(ops.unweigh, {2, 0}, 2, {enlarge_chroma(ops, nudged, others)});
  } else {
    others = enlarge_chroma(ops, subsampling, others);
  }
  return to_light_.connect(ops.to_light, light, picture.channels(), {first, others, alpha});
}

bool Decoder::can_reduce(const Picture& picture, GridStep step) {
  return step.x.halved && picture.chroma.log2_x == 1 && picture.chroma.steps() == 1 &&
         !picture.has_alpha;
}

Port Decoder::connect_reduced(const RowOps& ops, const Picture& picture, const LightParams& light,
                              Edge edge, GridStep step) {
  const std::span planes(picture.planes);
  const Port narrow =
      half_light_.connect(ops, light, first_.connect(ops, planes.first(1), edge),
                          others_.connect(ops, planes.subspan(1, 2), edge), picture.chroma.step(0));
  return step.y.halved ? reduce_.connect(ops, narrow, {.x = {}, .y = step.y}) : narrow;
}

Port Decoder::HalfLight::connect(const RowOps& ops, const LightParams& light, Port luma,
                                 Port chroma, GridStep chroma_step) {
  ops_ = &ops;
  light_ = light;
  chroma_step_ = chroma_step;
  return wire(3, {luma, chroma});
}

void Decoder::HalfLight::request(Span columns) {
  inputs()[0].stage->need(chroma_step_.x.fine(columns).grown(1), 1);
  inputs()[1].stage->need(columns.grown(1), 2);
}

void Decoder::HalfLight::produce(int y, Span blocks, Row out) {
  const AxisStep down = chroma_step_.y;
  const Port& chroma = inputs()[1];
  ops_->to_half_light(
      light_, {down.leanings()[y & 1], chroma_step_.x.leanings()},
      {inputs()[0].row(y, 2 * blocks.begin), chroma.row(down.nearer(y), blocks.begin),
       chroma.row(down.farther(y), blocks.begin)},
      out, blocks.size());
}

Port Decoder::enlarge_chroma(const RowOps& ops, const Subsampling& subsampling, Port chroma) {
  for (int i = subsampling.steps() - 1; i >= 0; --i) {
    chroma = enlarge_[i].connect(ops, chroma, subsampling.step(i));
  }
  return chroma;
}

}  // namespace bokeh
