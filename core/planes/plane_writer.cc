#include "planes/plane_writer.h"

namespace bokeh {

Port WritePlanes::connect(Target target, const Port& signal, const Port& shortcut,
                          const Plane* planes, int mask) {
  ops_ = &sample_ops(target);
  planes_ = planes;
  mask_ = mask;
  return signal ? wire(0, {{signal}, {shortcut}}) : Port{};
}

void WritePlanes::start_tile() {
  RowStage::start_tile();
  used_.reset(input(1) ? input(0).used.value_or(Region{}) : Region{}, columns(), 0, true);
}

void WritePlanes::produce(int y, Span /*blocks*/, Row /*out*/) {
  used_.find(y);
  for (int c = 0; c < input(0).channels; ++c) {
    const Plane& plane = planes_[c];
    // A bottom field can be a row of chroma short.
    if ((mask_ >> c & 1) == 0 || y >= plane.height) continue;
    plane.prefetch(columns(), y + 2);
    int x = columns().begin;
    const auto write_up_to = [&](int end, const Port& signal) {
      if (x < end) ops_->write_samples(plane.format, signal.row(y, x)[c], plane.at(x, y), end - x);
      x = end;
    };
    for (const Span run : used_.samples()) {
      write_up_to(run.begin, input(1));
      write_up_to(run.end, input(0));
    }
    write_up_to(columns().end, input(1));
  }
}

Graph& PlaneWriter::connect(Target target, const Output& output, const Signals& signals,
                            const Shortcut& shortcut) {
  const Subsampling& chroma = output.picture.chroma;
  const bool has_shortcut =
      !shortcut.except.is_everywhere() && output.source_share == 0 && !output.noise->is_on();
  const Signals used = has_shortcut ? within(signals, shortcut.except, chroma) : signals;
  const auto write = [&](PlaneGroup group) {
    const int first = kFirstPlaneOfGroup[group];
    return groups_[group].connect(target, used[group],
                                  has_shortcut ? shortcut.signals[group] : Port{},
                                  &output.picture.planes[first], output.plane_mask >> first);
  };
  return graph_.connect({{write(kOtherColours), {-chroma.log2_x}, {-chroma.log2_y}},
                         {write(kFirstColour)},
                         {write(kAlphaPlane)}});
}

}  // namespace bokeh
