#include "planes/plane_writer.h"

namespace bokeh {

Port WritePlanes::connect(Target target, const Port& signal, const Plane* planes, int mask) {
  ops_ = &sample_ops(target);
  planes_ = planes;
  mask_ = mask;
  return signal ? wire(0, {{signal}}) : Port{};
}

void WritePlanes::produce(int y, Span /*blocks*/, Row /*out*/) {
  const int x = columns().begin;
  for (int c = 0; c < input(0).channels; ++c) {
    const Plane& plane = planes_[c];
    // A bottom field can be a row of chroma short.
    if ((mask_ >> c & 1) == 0 || y >= plane.height) continue;
    plane.prefetch(columns(), y + 2);
    ops_->write_samples(plane.format, input(0).row(y, x)[c], plane.at(x, y), columns().size());
  }
}

Graph& PlaneWriter::connect(Target target, const Output& output, const Signals& signals) {
  const auto write = [&](PlaneGroup group) {
    const int first = kFirstPlaneOfGroup[group];
    return groups_[group].connect(target, signals[group], &output.picture.planes[first],
                                  output.plane_mask >> first);
  };
  const Subsampling& chroma = output.picture.chroma;
  return graph_.connect({{write(kOtherColours), {-chroma.log2_x}, {-chroma.log2_y}},
                         {write(kFirstColour)},
                         {write(kAlphaPlane)}});
}

}  // namespace bokeh
