// Detects a dissolve by treating each frame's samples as a vector, and testing whether recent
// frames lie on a straight line. The dissolve has ended when progress along that line stalls.
#include "maps/dissolve_detector.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "maps/tuning.h"

namespace bokeh {
namespace {

using namespace map_tuning;

using Samples = DissolveDetector::Samples;
constexpr int kSide = DissolveDetector::kSide;

// The dot product, divided by the number of samples.
float dot(const Samples& p, const Samples& q) {
  return std::transform_reduce(p.begin(), p.end(), q.begin(), 0.0F) / (kSide * kSide);
}

Samples minus(Samples p, const Samples& q, float factor = 1) {
  for (size_t i = 0; i < p.size(); ++i) p[i] -= factor * q[i];
  return p;
}

// Returns the factor k for which k * direction is the least-squares fit to `samples`.
float projection(const Samples& samples, const Samples& direction) {
  return dot(samples, direction) / std::max(dot(direction, direction), 1e-9F);
}

// The central difference along rows, for a `stride` of 1, or along columns, for one of kSide.
Samples gradient_of(const Samples& picture, int stride) {
  Samples gradient;
  for (int i = 0; i < kSide * kSide; ++i) {
    const int place = i / stride % kSide;
    const int before = place > 0 ? 1 : 0;
    const int after = place < kSide - 1 ? 1 : 0;
    gradient[i] = (picture[i + after * stride] - picture[i - before * stride]) /
                  static_cast<float>(before + after);
  }
  return gradient;
}

// Whether a change covers enough of the picture to be a dissolve. A screen or a lamp in the room
// can also fade from one brightness to another, but only in its own corner.
bool is_widespread(const Samples& change) {
  const auto changed = std::ranges::count_if(
      change, [](float difference) { return std::abs(difference) > kLeastDissolveChange; });
  return static_cast<float>(changed) > kLeastDissolveArea * static_cast<float>(change.size());
}

// Whether `change`, the difference between two frames, is a change to a different picture. A
// drifting exposure, or a small pan over a soft picture, also changes pixels linearly. To rule
// those out, this fits an offset, a gain and a shift in x and y of the middle frame, `picture`, to
// the change, by Gram-Schmidt orthogonalisation. The picture is new if a large residual is left, or
// if the gain is as large as in a fade.
bool is_new_picture(const Samples& picture, Samples change) {
  enum { kOffset, kGain };
  Samples ones;
  ones.fill(1);
  std::array basis = {ones, picture, gradient_of(picture, 1), gradient_of(picture, kSide)};
  float variance = 0;
  for (size_t i = 0; i < basis.size(); ++i) {
    const float amount = projection(change, basis[i]);
    if (i == kGain && std::abs(amount) > kGainOfFade) return true;
    change = minus(change, basis[i], amount);
    if (i == kOffset) variance = dot(change, change);
    for (size_t j = i + 1; j < basis.size(); ++j)
      basis[j] = minus(basis[j], basis[i], projection(basis[j], basis[i]));
  }
  return dot(change, change) >
         std::max(kLeastDissolveChange * kLeastDissolveChange, kLeastUnexplained * variance);
}

}  // namespace

void DissolveDetector::start(const Samples& frame) {
  earlier_.reserve(kHistoryFrames);
  earlier_.assign(1, {frame, 0});
  newest_ = 0;
  time_ = 0;
  running_.reset();
}

bool DissolveDetector::has_ended(const Samples& frame, double seconds) {
  time_ += seconds;
  if (!running_) running_ = look_for_dissolve(frame);
  if (running_) {
    const Earlier& recent = at_or_before(time_ - kStallSeconds);
    const double advance = projection(minus(frame, recent.samples), running_->change);
    if (advance / (time_ - recent.time) < kStalledRate / running_->seconds) return true;
  }
  if (time_ - earlier_[newest_].time >= kHistorySpacing) {
    newest_ = (newest_ + 1) % kHistoryFrames;
    if (newest_ == earlier_.size()) earlier_.emplace_back();
    earlier_[newest_] = {frame, time_};
  }
  return false;
}

// The newest remembered frame that is no later than `time`, or else the oldest.
const DissolveDetector::Earlier& DissolveDetector::at_or_before(double time) const {
  size_t index = newest_;
  for (size_t left = earlier_.size(); left > 1 && earlier_[index].time > time; --left)
    index = (index + earlier_.size() - 1) % earlier_.size();
  return earlier_[index];
}

// Looks for a dissolve over intervals of several lengths that end at this frame. An interval is a
// dissolve if the picture has changed enough, and its middle frame is close to a mix of its ends.
std::optional<DissolveDetector::Dissolve> DissolveDetector::look_for_dissolve(
    const Samples& frame) const {
  for (const double length : kDissolveIntervals) {
    const Earlier& first = at_or_before(time_ - length);
    const Samples change = minus(frame, first.samples);
    const float squared_change = dot(change, change);
    if (squared_change < kLeastDissolveChange * kLeastDissolveChange || !is_widespread(change))
      continue;

    const Samples& middle = at_or_before((first.time + time_) / 2).samples;
    const Samples to_middle = minus(middle, first.samples);
    const float progress = projection(to_middle, change);
    const Samples residual = minus(to_middle, change, progress);
    const bool is_straight =
        progress > kLeastMiddleProgress && progress < kMostMiddleProgress &&
        dot(residual, residual) < kMostDissolveResidual * kMostDissolveResidual * squared_change;
    if (is_straight && is_new_picture(middle, change)) return Dissolve{change, time_ - first.time};
  }
  return {};
}

}  // namespace bokeh
