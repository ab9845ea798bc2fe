// A synthetic depth map of a floor, for portraits that are made without a depth model.
#pragma once

#include <algorithm>
#include <optional>

#include "maps/find/tuning.h"
#include "maps/find/viewer.h"

namespace bokeh {

// Whether a figure's bounding box ends above the bottom 2% of the view, which is taken to mean that
// its feet are visible.
inline bool shows_feet(const Rect& figure, int view_height) {
  return figure.rows.end < 0.98 * view_height;
}

// Draws a floor that recedes from the subject's feet to a horizon half-way up the subject. For row
// y, with 0 far and 1 near:
//   depth = clamp(strength * kGroundSubject * (y + 0.5 - horizon) / (feet - horizon), 0, 1)
// When no feet are visible, the strength fades to 0, which makes everything far. The rows of the
// feet and the horizon follow the subject smoothly over time.
class Ground {
 public:
  // Moves the floor towards `figure`, the subject's bounding box in the view's pixels, and draws it
  // into `depth` at the view's size.
  void draw(const View& view, const std::optional<Rect>& figure, FloatImage& depth) {
    using namespace find_tuning;
    const bool has_floor = figure && shows_feet(*figure, view.size().height);
    if (has_floor) {
      const bool is_new = strength_.value_or(0) == 0;
      const double blend = is_new ? 1 : share_after(view.seconds, kFadeSeconds);
      const double horizon = figure->rows.end - std::max(figure->rows.size() / 2.0, 1.0);
      feet_ += blend * (figure->rows.end - feet_);
      horizon_ += blend * (horizon - horizon_);
    }
    const double goal = has_floor ? 1 : 0;
    const double step = view.seconds / kFadeSeconds;
    strength_ = strength_ ? std::clamp(goal, *strength_ - step, *strength_ + step) : goal;

    depth.reshape(view.size());
    for (int y = 0; y < depth.height(); ++y) {
      const double value = *strength_ * kGroundSubject * (y + 0.5 - horizon_) / (feet_ - horizon_);
      std::fill_n(depth.row(y), depth.width(), static_cast<float>(std::clamp(value, 0.0, 1.0)));
    }
  }

 private:
  double feet_ = 1;  // in rows of the view
  double horizon_ = 0;
  std::optional<double> strength_;  // fades the floor in and out, from 0 to 1
};

}  // namespace bokeh
