// The sink that writes signals to the caller's planes.
#include "picture/output.h"

namespace bokeh {
namespace {

// A sink that writes each channel of a signal to a plane, if that plane's bit is in a mask.
class WritePlanes final : public RowStage {
 public:
  // If there is a `shortcut`, it is written outside the region in which `signal` is used.
  Port connect(const Port& signal, const Port& shortcut, const Plane* planes, int mask) {
    ops_ = &ops<SampleOps>();
    planes_ = planes;
    mask_ = mask;
    return wire(0, {signal, shortcut});
  }

 private:
  enum { kSignal, kShortcut };

  void start_tile() override;
  void produce(int y, Span blocks, Row out) override;

  const SampleOps* ops_ = nullptr;
  const Plane* planes_ = nullptr;
  int mask_ = 0;
  Runs used_;
};

void WritePlanes::start_tile() {
  RowStage::start_tile();
  used_.reset(input(kShortcut) ? input(kSignal).used.value_or(Region{}) : Region{}, columns(), 0,
              true);
}

void WritePlanes::produce(int y, Span /*blocks*/, Row /*out*/) {
  used_.find(y);
  for (int c = 0; c < input(kSignal).channels; ++c) {
    const Plane& plane = planes_[c];
    // A bottom field can have one row of chroma fewer than its luma rows call for.
    if ((mask_ >> c & 1) == 0 || y >= plane.height) continue;
    plane.prefetch(columns(), y + 2);
    int x = columns().begin;
    const auto write_up_to = [&](int end, const Port& signal) {
      if (x < end) ops_->write_samples(plane.format, signal.row(y, x)[c], plane.at(x, y), end - x);
      x = end;
    };
    for (const Span run : used_.samples()) {
      write_up_to(run.begin, input(kShortcut));
      write_up_to(run.end, input(kSignal));
    }
    write_up_to(columns().end, input(kShortcut));
  }
}

}  // namespace

void write_signals(Graph& graph, const Output& output, const Signals& signals,
                   const Shortcut& shortcut) {
  const Subsampling& chroma = output.picture.chroma;
  const bool has_shortcut = !shortcut.except.is_everywhere();
  const Signals used = has_shortcut ? within(signals, shortcut.except, chroma) : signals;
  for (const PlaneGroup group : {kOtherColours, kFirstColour, kAlphaPlane}) {
    if (!used[group]) continue;
    const int first = kFirstPlaneOfGroup[group];
    const Port sink =
        graph.add<WritePlanes>(used[group], has_shortcut ? shortcut.signals[group] : Port{},
                               &output.picture.planes[first], output.plane_mask >> first);
    graph.add_sink(group == kOtherColours ? Read(sink, {-chroma.log2_x}, {-chroma.log2_y}) : sink);
  }
}

}  // namespace bokeh
