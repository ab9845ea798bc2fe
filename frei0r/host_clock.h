#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

// Turns the times that a host gives into seconds for libbokeh, which starts `find` afresh at a
// seek.
//
// frei0r asks for seconds, and MLT gives those, but ffmpeg gives milliseconds. So the host's unit
// is worked out from the steps between its times. Until the unit is known, and if it is neither of
// those two, a frame is taken to last 1/30 s.
class HostClock {
 public:
  // Takes the host's time of each frame in turn.
  double seconds_at(double time) {
    constexpr double kUsualFrameSeconds = 1.0 / 30;
    const double step = time - std::exchange(last_time_, time).value_or(time);
    if (is_seek(step)) return seconds_ -= 1;  // libbokeh takes any step back for a seek
    return seconds_ += step > 0 && unit_seconds_ ? step * *unit_seconds_ : kUsualFrameSeconds;
  }

 private:
  // Also learns the host's unit and pace from the step.
  bool is_seek(double step) {
    // A preview that cannot keep up drops frames, and that is no seek.
    constexpr double kMostFramesDropped = 15;
    constexpr double kLongestFrameSeconds = 0.5;
    if (!(step > 0)) return step < 0;
    const bool repeats = std::abs(step - std::exchange(last_step_, step)) <= 0.05 * step;
    repeats_ = repeats ? repeats_ + 1 : 0;

    // Once the unit looks like seconds, two equal long steps may well be two seeks. It then takes
    // four in a row before they are accepted as the interval between frames.
    const int repeats_of_new_pace = unit_seconds_ == 1 ? 3 : 1;
    if (step <= kLongestFrameSeconds) {
      unit_seconds_ = 1;
      longest_step_ = kLongestFrameSeconds;
    } else if ((longest_step_ == 0 && is_frame_in_milliseconds(step)) ||
               (step > longest_step_ && repeats_ >= repeats_of_new_pace)) {
      unit_seconds_ = is_frame_in_milliseconds(step) ? std::optional(0.001) : std::nullopt;
      longest_step_ = kMostFramesDropped * step;
    }
    return step > longest_step_;
  }

  static bool is_frame_in_milliseconds(double step) {
    constexpr std::array kUsualRates = {10, 15, 24, 25, 30, 50, 60};
    return std::ranges::any_of(kUsualRates,
                               [&](int rate) { return std::abs(step - 1000.0 / rate) < 0.7; });
  }

  std::optional<double> last_time_;
  double last_step_ = 0;
  int repeats_ = 0;          // how many steps in a row have equalled the step before them
  double longest_step_ = 0;  // the longest step that is no seek; 0 until the host's pace is known
  std::optional<double> unit_seconds_;  // the length of the host's unit of time, if it is known
  double seconds_ = 0;
};
