#pragma once

#include "colour/decoder.h"
#include "find/sketch.h"

namespace bokeh {

// A frame as the models see it.
struct View {
  ColourSketch colours;  // ordinary sRGB
  Sketch grey;           // their mean
  Sketch brightness;     // the frame's own luma, or green, as it is stored
  int halvings = 0;
  double aspect = 1;     // as displayed
  Sketch change;         // the most that the picture near a pixel differs from the frame before
  bool is_first = true;  // of a shot
  double seconds = 0;    // since the frame before
};

// Halves a frame's planes as they are, and only then turns them into colour, which is much cheaper
// than decoding it.
class Viewer {
 public:
  Viewer(Target target, Scheduler& scheduler) : target_(target), scheduler_(scheduler) {}

  // `seconds` is missing at the start of a shot. The result lasts until the next call.
  const View& look_at(const Input& input, double pixel_aspect, std::optional<double> seconds);

 private:
  static constexpr int kMostHalvings = 7;

  struct Worker {
    SignalReader reader;
    std::array<std::array<Reduce, kMostHalvings>, 2> reduce;
    std::array<Enlarge, Subsampling::kMaxSteps> enlarge;
    PixelStage<LightParams> convert;
    std::array<StoreWriter, 2> writers;
    Graph graph;
  };

  Graph& connect(Worker& worker, const Input& input, bool needs_tone_map);
  void note_change();

  Target target_;
  Scheduler& scheduler_;
  Workers<Worker> workers_;
  Store colours_;
  Store first_plane_;
  View view_;
  Sketch before_;
  Sketcher sketcher_{scheduler_};
};

}  // namespace bokeh
