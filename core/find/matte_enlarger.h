#pragma once

#include "find/viewer.h"
#include "planes/plane_writer.h"

namespace bokeh {

// Takes a small matte to the frame's size with a guided filter (He, Sun and Tang, 2010). Around
// each small pixel, cover is fitted as a straight line of brightness. The lines are enlarged, and
// applied to the frame's own brightness, so that the outline follows its hair and edges.
class MatteEnlarger {
 public:
  MatteEnlarger(Target target, Scheduler& scheduler) : target_(target), scheduler_(scheduler) {}

  // The matte's outline may be off by `reach` of the view's pixels. The result is 8-bit grey, and
  // lasts until the next call.
  bokeh_image enlarge(const Input& input, const View& view, const Sketch& matte, int reach,
                      float toe);

 private:
  static constexpr int kMostHalvings = 7;

  struct Worker {
    ReadStore lines;
    std::array<Enlarge, kMostHalvings> enlarge;
    ReadPlanes brightness;
    PixelStage<float> follow;
    PlaneWriter writer;
  };

  void fit_lines(const Sketch& brightness, const Sketch& matte, int reach);

  Target target_;
  Scheduler& scheduler_;
  Sketcher sketcher_{scheduler_};
  Sketch mean_brightness_;
  Sketch mean_square_;
  Sketch slope_;
  Sketch offset_;
  Store lines_;
  std::vector<std::byte> bytes_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
