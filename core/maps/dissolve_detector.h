// Detects dissolves and fades, for ShotWatcher.
#pragma once

#include <array>
#include <optional>
#include <vector>

namespace bokeh {

// Notices the end of a dissolve or a fade, which starts a new shot without a cut.
//
// During a dissolve every pixel moves in a straight line from one picture's value to the other's.
// So a frame half-way through is a mix of the first frame and the last, which is not true of a pan
// or of things that move.
class DissolveDetector {
 public:
  // A frame's samples: the grey signals (0 to 1) of single pixels, on a kSide x kSide grid that
  // spans the frame.
  static constexpr int kSide = 48;
  using Samples = std::array<float, size_t{kSide} * kSide>;

  // Forgets all frames, and takes this one as the first of a shot.
  void start(const Samples& frame);

  // Takes the next frame, `seconds` after the previous one. Returns whether a dissolve has ended.
  bool has_ended(const Samples& frame, double seconds);

 private:
  // A frame in the history, and its time in seconds since start().
  struct Earlier {
    Samples samples;
    double time;
  };

  struct Dissolve {
    Samples change;  // how much each sample changed over the interval in which it was detected
    double seconds;  // the length of that interval
  };

  const Earlier& at_or_before(double time) const;
  std::optional<Dissolve> look_for_dissolve(const Samples& frame) const;

  std::vector<Earlier> earlier_;     // a ring buffer of frames from the last few seconds
  size_t newest_ = 0;                // an index into earlier_
  double time_ = 0;                  // seconds since start()
  std::optional<Dissolve> running_;  // the dissolve that is in progress, if any
};

}  // namespace bokeh
