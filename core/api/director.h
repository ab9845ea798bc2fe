// Carries out the options `track` and `empty`, which change the focus and the radius as a shot goes
// on.
#pragma once

#include "maps/find/finder.h"
#include "maps/find/point_follower.h"

namespace bokeh {

// Whether the options need the frame's View and Motion.
inline bool watches_scene(const bokeh_params& params) {
  return params.find != BOKEH_FIND_NONE || params.empty == BOKEH_EMPTY_KEEP ||
         (params.track != 0 && params.autofocus != 0);
}

// Rewrites a frame's options from what has happened in the shot so far. A default-constructed
// Director is the start of a shot.
class Director {
 public:
  // Returns whether the focus point is new, so that `track` must pick its subject in this frame.
  // Call it first for each frame.
  bool notice_point(const bokeh_params& params);

  // Moves the focus point in `params` to the thing that is being followed, or removes it if the
  // focus is to be on the matte's subject or on the filter's own choice. `person` is the state of
  // the person whom `find` is following. `finder` must have looked at this frame.
  void aim(Finder& finder, const Maps& maps, Following person, bokeh_params& params, Log& log);

  // Whether the focus should stay where it was, because what it follows is hidden.
  bool is_waiting() const { return following_ == Following::hidden; }

  // For empty=keep: returns the factor for the radius, which fades to 0 while there is no subject.
  // `seconds` is the time since the previous frame.
  double strength(bool has_subject, double seconds);

 private:
  Following follow_thing(Finder& finder, const Map& depth, bokeh_params& params);

  std::optional<std::pair<double, double>> point_;  // focus_x and focus_y in the previous frame
  bool is_new_point_ = false;
  bool is_on_person_ = false;
  bool has_reported_miss_ = false;
  Following following_ = Following::nothing;
  PointFollower thing_;
  std::optional<double> strength_;
};

}  // namespace bokeh
