// Detects letterbox and pillarbox bars, so that `find` can leave them out of the picture.
#pragma once

#include <optional>

#include "maps/float_image.h"
#include "maps/map.h"
#include "rows/graph.h"

namespace bokeh {

// Finds the picture inside a frame's black bars, at the top and bottom or at the sides.
//
// What distinguishes a bar from a dark scene is its straight inner edge: a row or column of the
// picture in which many pixels are brighter than black, with a black one just outside it. A bar may
// contain subtitles.
class BarFinder {
 public:
  explicit BarFinder(Target target) : rows_(target) {}

  // Returns the picture's area, which is the whole frame if there are no bars. It begins and ends
  // on whole chroma samples of both fields. `before` is the previous frame's result, if that frame
  // was in the same shot. Its bars hold for as long as they stay black, so that a dark moment in
  // the picture does not move them.
  Rect find(const bokeh_image& frame, const std::optional<Rect>& before);

 private:
  Span find_rows(Span columns, Span before);
  Span find_columns(Span rows, Span before);
  void read_row(int y, Span columns, int step, float* out);

  RowReader rows_;
  Size size_;
  bool is_linear_ = false;   // whether the frame has float samples, which are taken as linear light
  FloatImage sampled_rows_;  // the evenly spaced rows that find_columns() examines
  std::vector<float> line_;  // the samples of the row or column that is being examined
};

}  // namespace bokeh
