// Upsamples the matte from the size that the models work at to the frame's size.
#pragma once

#include "maps/find/viewer.h"
#include "maps/map.h"
#include "picture/output.h"

namespace bokeh {

// Takes a small matte to the frame's size with a guided filter (He, Sun and Tang, 2010). Around
// each small pixel, alpha is fitted as a straight line of brightness. The lines are enlarged, and
// applied to the frame's own brightness, so that the outline follows its hair and edges.
class MatteEnlarger {
 public:
  explicit MatteEnlarger(Runner& runner)
      : runner_(runner), ops_(runner.target(), runner.scheduler()) {}

  // `matte` is alpha from 0 to 1 at the view's size, in the orientation in which the frame is
  // stored. Its outline may be misplaced by up to `reach` of its pixels, which is the filter's
  // radius. Alpha below `toe` becomes 0, alpha above 1 - toe becomes 1, and the range between is
  // stretched. The result has 8 bits, and is valid until the next call.
  // `added` is null, or a matte at the frame's size to unite the result with.
  Map enlarge(const Input& input, const View& view, const FloatImage& matte, int reach, float toe,
              const Map* added);

 private:
  void fit_lines(const FloatImage& brightness, const FloatImage& matte, int reach);

  Runner& runner_;
  ImageOps ops_;
  FloatImage mean_brightness_;
  FloatImage mean_square_;
  FloatImage slope_;
  FloatImage offset_;
  Store lines_;                   // slope_ and offset_, in a form that a graph can read
  std::vector<std::byte> bytes_;  // the samples of the result
};

}  // namespace bokeh
