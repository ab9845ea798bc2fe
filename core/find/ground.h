#pragma once

#include <algorithm>
#include <optional>

#include "base/geometry.h"
#include "find/tuning.h"
#include "find/viewer.h"

namespace bokeh {

// Whether a figure ends above the bottom of the view.
inline bool shows_feet(const Rect& figure, int view_height) {
  return figure.rows.end < 0.98 * view_height;
}

// Depth that needs no model: a floor that rises from the subject's feet to a horizon half-way up
// the subject. With no feet in view, all is far.
class Ground {
 public:
  void draw(const View& view, const std::optional<Rect>& figure, Sketch& depth) {
    const int height = view.brightness.height();
    const bool has_floor = figure && shows_feet(*figure, height);
    const auto follow = [&](double& value, double wanted, bool at_once) {
      value += (wanted - value) *
               (at_once ? 1 : std::min(1.0, view.seconds / find_tuning::kFadeSeconds));
    };
    if (has_floor) {
      const bool is_new = view.is_first || strength_ < 0.01;
      follow(feet_, figure->rows.end, is_new);
      follow(horizon_, figure->rows.end - std::max(figure->rows.size() / 2.0, 1.0), is_new);
    }
    follow(strength_, has_floor ? find_tuning::kGroundSubject : 0, view.is_first);
    depth.reshape(view.brightness.width(), height);
    for (int y = 0; y < height; ++y) {
      const double near = strength_ * (y + 0.5 - horizon_) / (feet_ - horizon_);
      std::fill_n(depth.row(y), depth.width(), static_cast<float>(std::clamp(near, 0.0, 1.0)));
    }
  }

 private:
  double feet_ = 1;
  double horizon_ = 0;
  double strength_ = 0;  // the floor's depth at the feet
};

}  // namespace bokeh
