#pragma once

#include <optional>

#include "base/geometry.h"
#include "find/viewer.h"

namespace bokeh {

// In the view's pixels.
struct Point {
  float x = 0;
  float y = 0;
};

// Decides for each separate figure in a matte whether it is part of the subject.
class FigureJudge {
 public:
  explicit FigureJudge(Scheduler& scheduler) : sketcher_(scheduler) {}

  // Takes the others out of `matte`, and returns the box around the largest. The figure at `chosen`
  // stays, wherever it stands.
  std::optional<Rect> judge(const View& view, std::optional<Point> chosen, Sketch& matte);

 private:
  struct Figure {
    Rect box;
    float area = 0;
    float known = 0;  // the part of that which was in a figure a frame ago
    float kept = 0;   // and which was kept then; after the verdict, the share to keep now
  };

  void label(const Sketch& matte);
  void measure(const Sketch& matte, bool is_first);
  bool touches_side(const Figure& figure) const;

  Sketcher sketcher_;
  Sketch small_;  // the matte, on the grid of the labels
  Sketch joined_;
  std::vector<int> labels_;  // each cell's figure, or -1
  std::vector<int> pending_;
  std::vector<Figure> figures_;
  Sketch kept_;  // each cell's share, or -1 outside any figure
  Sketch shares_;
  Sketch enlarged_;
};

}  // namespace bokeh
