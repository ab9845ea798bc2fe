#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

// Turns the times that a host gives into times for libbokeh, which starts `find` afresh at a seek.
//
// frei0r asks for seconds, and MLT gives those, but ffmpeg gives milliseconds. So the host's unit
// is not trusted. Each step is judged to be either the next frame, which takes 1/30 s, or a seek.
class HostClock {
 public:
  // Takes the host's time of each frame in turn.
  double seconds_at(double time) {
    constexpr double kFrameSeconds = 1.0 / 30;
    const double step = time - std::exchange(last_time_, time).value_or(time);
    seconds_ += is_seek(step) ? -1 : kFrameSeconds;  // libbokeh takes any step back for a seek
    return seconds_;
  }

 private:
  bool is_seek(double step) {
    // A preview that cannot keep up drops frames, and that is no seek.
    constexpr double kMostFramesDropped = 15;
    constexpr double kLongestFrameSeconds = 0.5;
    if (!(step > 0)) return step < 0;
    const bool repeats = std::abs(step - std::exchange(last_step_, step)) <= 0.05 * step;
    if (step <= kLongestFrameSeconds) {
      longest_step_ = std::max(longest_step_, kLongestFrameSeconds);
    } else if (longest_step_ == 0 && (repeats || is_frame_in_milliseconds(step))) {
      longest_step_ = kMostFramesDropped * step;
    }
    return step > longest_step_ && !repeats;
  }

  static bool is_frame_in_milliseconds(double step) {
    constexpr std::array kUsualRates = {10, 15, 24, 25, 30, 50, 60};
    return std::ranges::any_of(kUsualRates,
                               [&](int rate) { return std::abs(step - 1000.0 / rate) < 0.7; });
  }

  std::optional<double> last_time_;
  double last_step_ = 0;
  double longest_step_ = 0;  // that is no seek, in the host's unit; 0 until the pace is known
  double seconds_ = 0;
};
