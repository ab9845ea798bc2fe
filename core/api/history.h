// The state that a context carries from one frame to the next. It is valid for one shot: a run of
// frames with no cut, dissolve or seek in it.
#pragma once

#include <optional>

#include "api/director.h"
#include "maps/find/bars.h"
#include "maps/shot_watcher.h"

namespace bokeh {

// The map values that were picked for the focus in the previous frame.
struct FocusMemory {
  std::optional<float> goal;
  std::optional<float> eased;
  std::optional<float> set;  // with `track` and no goal, the value that `focus` or `distance` set
};

// Everything that the options `ease`, `find`, `track` and `empty` remember about the current shot.
struct ShotMemory {
  FocusMemory focus;
  FindMemory find;
  Director director;
};

// Detects where each shot of a stream begins. This is the only place where the ShotMemory is reset.
class History {
 public:
  // How a frame relates to the frames before it.
  struct Step {
    Rect picture;        // the part of the frame to process, which leaves out black bars
    double seconds = 0;  // since the previous frame; 0 at the start of a shot
  };

  explicit History(Target target) : shots_(target), bars_(target) {}

  // Takes the stream's next frame, and resets the memory unless the frame continues the previous
  // frame's shot. Black bars are detected only with `find`. If no option looks back, every
  // frame counts as a new shot.
  Step advance(const bokeh_params& params, const bokeh_image& frame);

  ShotMemory& memory() { return memory_; }

  // Makes the next frame start a shot.
  void forget() { setting_.reset(); }

 private:
  // If any of these changes between two frames, the memory is invalid and a new shot starts.
  struct Setting {
    int find = BOKEH_FIND_NONE;
    int map = BOKEH_MAP_NONE;
    Size size;
    double pixel_aspect = 1;
    int quarter_turns = 0;
    bool operator==(const Setting&) const = default;
  };

  ShotWatcher shots_;
  BarFinder bars_;
  std::optional<Setting> setting_;  // of the current shot; empty if the next frame must start one
  Rect picture_;
  ShotMemory memory_;
};

}  // namespace bokeh
