#include "api/director.h"

#include <algorithm>
#include <utility>

#include "maps/find/tuning.h"

namespace bokeh {

using namespace find_tuning;

bool Director::notice_point(const bokeh_params& params) {
  const auto before = std::exchange(point_, {});
  if (params.track != 0 && params.autofocus != 0) point_ = {params.focus_x, params.focus_y};
  return is_new_point_ = point_ && point_ != before;
}

void Director::aim(Finder& finder, const Maps& maps, Following person, bokeh_params& params,
                   Log& log) {
  const Following before = std::exchange(following_, Following::nothing);
  if (!point_) return;
  if (is_new_point_) is_on_person_ = person != Following::nothing;
  if (is_on_person_) {
    following_ = person;
  } else if (maps.depth) {
    following_ = follow_thing(finder, *maps.depth, params);
  }

  if (is_on_person_ || following_ == Following::nothing) params.autofocus = 0;
  if (is_on_person_ && following_ != Following::nothing) params.fixed_focus = 0;
  if (following_ != Following::nothing) return;
  if (is_new_point_) {
    // An animated point is new in every frame, so this is said once in a shot.
    if (!std::exchange(has_reported_miss_, true))
      log.inform("there is nobody at the focus point, so the filter chooses the subject itself");
  } else if (before != Following::nothing) {
    log.inform("the tracked subject is gone, so the filter goes back to its own choice");
  }
}

Following Director::follow_thing(Finder& finder, const Map& depth, bokeh_params& params) {
  const View& view = finder.view();
  const Motion& motion = finder.motion();
  const Size grid = motion.pyramid.finest().size();
  const FloatImage& depths = finder.shrink(depth, grid);
  const auto rescaled = [](Point point, Size from, Size to) {
    const auto along = [](float position, int before, int after) {
      return (position + 0.5F) * static_cast<float>(after) / static_cast<float>(before) - 0.5F;
    };
    return Point{along(point.x, from.width, to.width), along(point.y, from.height, to.height)};
  };
  if (is_new_point_) {
    thing_.pick(motion, depths,
                rescaled(view.point_at(params.focus_x, params.focus_y), view.size(), grid));
    return thing_.state();
  }
  const bool is_distance = params.map == BOKEH_MAP_DISTANCE;
  thing_.follow(motion, depths, view.seconds, is_distance ? kSameInverseDistance : kSameDepth,
                is_distance ? kSameShareOfDistance : 0);
  const Point in_frame = view.frame_point_at(rescaled(thing_.point(), grid, view.size()));
  params.focus_x = in_frame.x;
  params.focus_y = in_frame.y;
  return thing_.state();
}

double Director::strength(bool has_subject, double seconds) {
  const double goal = has_subject || is_waiting() ? 1 : 0;
  // The margin keeps rounding from adding a frame to the fade.
  const double step = seconds / kEmptySeconds + 1e-9;
  const double before = strength_.value_or(goal);
  return strength_.emplace(std::clamp(goal, before - step, before + step));
}

}  // namespace bokeh
