// Detects shot boundaries, at which state from earlier frames must be dropped.
#pragma once

#include <optional>

#include "maps/dissolve_detector.h"
#include "picture/light.h"
#include "rows/graph.h"

namespace bokeh {

// Tells whether each frame of a stream continues the shot of the frame before it.
class ShotWatcher {
 public:
  explicit ShotWatcher(Target target) : target_(target), rows_(target) {}

  // Returns the seconds since the previous frame, or nothing if this frame starts a shot: after a
  // cut, at the end of a dissolve, after a seek, or at a new size.
  std::optional<double> watch(const bokeh_image& frame);

  // Makes the next frame start a shot.
  void forget() { size_ = {}; }

 private:
  // A Thumbnail is the frame's R, G and B signals as three planes of kColumns x kRows block means.
  static constexpr int kColumns = 24;
  static constexpr int kRows = 16;
  using Thumbnail = std::array<float, size_t{3} * kColumns * kRows>;

  void sample(const bokeh_image& frame, Thumbnail& thumbnail, DissolveDetector::Samples& pixels);
  bool is_cut(const Thumbnail& next);

  Target target_;
  RowReader rows_;
  DissolveDetector dissolves_;
  Size size_;                // of the previous frame
  double time_ = 0;          // of the previous frame, in seconds
  Thumbnail last_{};         // of the previous frame
  double usual_change_ = 0;  // a running mean of the change between thumbnails
};

}  // namespace bokeh
