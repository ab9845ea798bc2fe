// Decides when to run the depth model, and fits each new depth map to the range of the previous
// one.
#include "maps/find/depth_holder.h"

#include <algorithm>
#include <cmath>

#include "maps/find/tuning.h"

namespace bokeh {
namespace {

using namespace find_tuning;

// Returns roughly how many pixels a depth model's outlines are misplaced by, in an image of this
// size.
int outline_error(Size size) {
  return 1 + std::max(size.width, size.height) / kSidePerPixelOfError;
}

// Measures the fine detail in each block of an 8x6 grid, on every fourth row.
DepthHolder::Detail detail_of(const FloatImage& grey) {
  constexpr int kAcross = 8;
  constexpr int kDown = std::tuple_size_v<DepthHolder::Detail> / kAcross;
  constexpr int kRowStep = 4;
  constexpr float kLeastDetail = 0.001F;  // keeps ratios of flat blocks near 1
  DepthHolder::Detail detail;
  detail.fill(kLeastDetail);
  const float weight =
      static_cast<float>(kRowStep * detail.size()) / static_cast<float>(grey.count());
  for (int y = 0; y < grey.height(); y += kRowStep) {
    const float* row = grey.row(y);
    for (int block = 0; block < kAcross; ++block) {
      float sum = 0;
      for (int x = block * (grey.width() - 1) / kAcross;
           x < (block + 1) * (grey.width() - 1) / kAcross; ++x)
        sum += std::abs(row[x + 1] - row[x]);
      detail[y * kDown / grey.height() * kAcross + block] += sum * weight;
    }
  }
  return detail;
}

// Whether the amount of detail has changed globally, as in a fade: more than half of the blocks
// have gained detail, or more than half have lost it, and fewer than an eighth went the other way.
// An object that enters the frame does not qualify, because it changes only the blocks that it
// covers.
bool has_changed_all_over(const DepthHolder::Detail& before, const DepthHolder::Detail& now) {
  size_t gained = 0;
  size_t lost = 0;
  for (size_t i = 0; i < now.size(); ++i) {
    gained += now[i] > kDetailChange * before[i] ? 1 : 0;
    lost += before[i] > kDetailChange * now[i] ? 1 : 0;
  }
  return 2 * std::max(gained, lost) > now.size() && 8 * std::min(gained, lost) < now.size();
}

}  // namespace

void DepthHolder::follow(const Model& model, Quality quality, const Subject* subject,
                         Memory& memory) {
  const View& view = viewer_.view();
  // Make the background mask. It excludes a margin around the subject, where the model's depth is
  // unreliable. While the subject is changing, only nearly opaque pixels count as subject. People
  // who are fading in or out then keep their own depth, so that a rack between two people at the
  // same distance blurs neither of them on the way.
  const bool is_changing = subject != nullptr && subject->is_changing;
  const float least_alpha = is_changing ? 0.95F : 0.2F;
  if (subject != nullptr) ops_.dilate(subject->matte, outline_error(view.size()), background_);
  ops_.transform(background_, view.size(), [&](size_t i) {
    return subject != nullptr && background_[i] > least_alpha ? 0.0F : 1.0F;
  });

  const bool is_first = memory.held.empty();
  watch_whole_picture(memory);
  const bool has_settled = memory.unsettled_seconds > 0 && memory.unsettled_seconds <= view.seconds;
  const CameraMotion& camera = tracker_.motion().camera;
  if (!is_first) {
    tracker_.carry(memory.target, camera);
    memory.since_run = camera.then(memory.since_run);
  }
  ++memory.frames_since_run;
  if (is_first || is_stale(model, view, subject, memory) || has_settled) {
    renew(model, quality, subject, memory);
  } else if (is_changing) {
    // The model's last map still fits the picture, and only has to be divided anew into the subject
    // and the background.
    tracker_.carry(fresh_ = memory.normalised, memory.since_run);
    set_target(subject, false, memory);
  }
  memory.unsettled_seconds = std::max(memory.unsettled_seconds - view.seconds, 0.0);
  relax_range(view.seconds, memory);

  // Ease the held map towards the target. Without a matte, moving objects are part of the depth
  // map, and must not lag. With one, the map is of the background alone, which also goes on behind
  // the subject, and so it moves only with the camera.
  FloatImage& held = memory.held;
  const float still_blend =
      share_after(view.seconds, is_changing ? kRackDepthSeconds : kDepthSeconds);
  if (is_first || subject == nullptr) {
    tracker_.steady(memory.target, still_blend, held);
    return;
  }
  tracker_.carry(held, camera);
  ops_.transform(held, view.size(), [&, still_blend](size_t i) {
    return held[i] + still_blend * (memory.target[i] - held[i]);
  });
}

// For a black, blurred or mixed picture, the model's map has an arbitrary range, which fitting
// would pass on to every later map of the shot. So fitting is suspended while the picture as a
// whole is changing, and the model runs once more when the picture has settled.
void DepthHolder::watch_whole_picture(Memory& memory) {
  const bool is_first = memory.held.empty();
  const Detail detail = detail_of(viewer_.view().grey);
  if (is_first || has_changed_all_over(memory.detail, detail)) {
    memory.detail = detail;
    if (!is_first) memory.unsettled_seconds = std::max(memory.unsettled_seconds, kUnsettledSeconds);
  }
  if (is_replaced(memory)) memory.unsettled_seconds = kReferenceSeconds;
}

// Whether most of the picture differs from memory.reference, once the camera's motion is allowed
// for. That happens in a dissolve between moving shots, which ShotWatcher cannot recognise. Also
// renews the reference when it is due.
bool DepthHolder::is_replaced(Memory& memory) {
  const Motion& motion = tracker_.motion();
  const FloatImage& grey = motion.pyramid.finest();
  size_t changed = 0;
  if (!memory.reference.empty()) {
    memory.since_reference = motion.camera.then(memory.since_reference);
    memory.reference_seconds += viewer_.view().seconds;
    tracker_.carry(scratch_ = memory.reference, memory.since_reference);
    for (size_t i = 0; i < grey.count(); ++i)
      changed += std::abs(grey[i] - scratch_[i]) > kMoved ? 1 : 0;
  }
  const bool is_new =
      static_cast<float>(changed) > kReplacedShare * static_cast<float>(grey.count());
  if (is_new || memory.reference.empty() || memory.reference_seconds > kReferenceSeconds) {
    memory.reference = grey;
    memory.since_reference = {};
    memory.reference_seconds = 0;
  }
  return is_new;
}

// Returns whether the model should run again, by comparing this view with the one that the model
// last ran on. It also fills same_ and same_fraction_, which renew() uses.
bool DepthHolder::is_stale(const Model& model, const View& view, const Subject* subject,
                           const Memory& memory) {
  tracker_.carry(earlier_grey_ = memory.grey, memory.since_run);
  tracker_.carry(earlier_background_ = memory.background, memory.since_run);
  ops_.transform(same_, view.size(), [&](size_t i) {
    return background_[i] * earlier_background_[i] *
           ramp(std::abs(view.grey[i] - earlier_grey_[i]), 2 * kMoved, kMoved);
  });
  // Areas in pixels: background in both views, the unchanged part of that, and background in only
  // one of the views.
  float common = 0;
  float same = 0;
  float uncovered = 0;
  for (size_t i = 0; i < same_.count(); ++i) {
    common += background_[i] * earlier_background_[i];
    same += same_[i];
    uncovered += std::abs(background_[i] - earlier_background_[i]);
  }
  same_fraction_ = same / std::max(common, 1.0F);
  const float changed = common - same;
  const float threshold = kChangedShare * static_cast<float>(same_.count());
  if (tracker_.motion().is_repeat) return false;
  if (subject == nullptr) return changed > threshold / 30;
  // A person who has just entered has no depth until the model has run on them, and a person who
  // has just been picked may have moved since it ran. In those cases, do not wait for its usual
  // interval.
  const bool is_unmeasured = !memory.subject_depth && uncovered > threshold;
  const bool is_due = subject->is_changing || memory.frames_since_run >= model.description().every;
  return is_unmeasured || (is_due && changed + uncovered > threshold);
}

// Runs the model and stores its map in memory.target. The map is normalised so that its 1st and
// 99th percentiles are 0 and 1, fitted to the previous target, and inpainted behind the subject.
void DepthHolder::renew(const Model& model, Quality quality, const Subject* subject,
                        Memory& memory) {
  const View& view = viewer_.view();
  const Size size = model.input_size(view.aspect, quality);
  model.run(ops_, viewer_.colours_for(size), size, rect_of(size), memory.state, scratch_);
  ops_.resize(scratch_, view.size(), fresh_);
  const float farthest = *ops_.quantile(fresh_, 0.01F);
  const float range = std::max(*ops_.quantile(fresh_, 0.99F) - farthest, 1e-20F);
  ops_.transform(fresh_, view.size(),
                 [&](size_t i) { return std::clamp((fresh_[i] - farthest) / range, -1.0F, 2.0F); });

  const bool continues = !memory.target.empty() && memory.unsettled_seconds == 0;
  memory.normalised = fresh_;
  memory.fit = continues ? fit_to_held(memory) : Fit{};
  // Behind the subject, depth that was seen earlier is better than inpainted depth, as long as the
  // background around it still matches. That is not so for a new subject. They were background
  // until now, so the earlier depth shows them and not what is behind them.
  const bool is_same_subject = subject != nullptr && !subject->is_changing;
  set_target(subject, continues && is_same_subject && same_fraction_ > 0.9F, memory);
  memory.grey = view.grey;
  memory.background = background_;
  memory.since_run = {};
  memory.frames_since_run = 0;
}

// Applies memory.fit to fresh_, measures the subject's depth in it, and makes it the target. Behind
// the subject the target is inpainted, or with `keeps_hidden` is left as it was.
void DepthHolder::set_target(const Subject* subject, bool keeps_hidden, Memory& memory) {
  const Fit fit = memory.fit;
  ops_.transform(fresh_, fresh_.size(),
                 [&](size_t i) { return fit.gain * fresh_[i] + fit.offset; });
  memory.subject_depth.reset();
  if (subject != nullptr) {
    memory.subject_depth = ops_.quantile(fresh_, 0.5F, &subject->in_focus);
    ops_.inpaint(fresh_, background_);
  }
  ops_.transform(memory.target, fresh_.size(), [&](size_t i) {
    return keeps_hidden && background_[i] == 0 ? memory.target[i] : fresh_[i];
  });
}

// Returns the gain and offset that give fresh_ the mean and standard deviation of memory.target,
// over the pixels where the picture is unchanged. Returns the identity if those pixels are 5% of
// the image or less.
DepthHolder::Fit DepthHolder::fit_to_held(const Memory& memory) {
  // Leave pixels near moving objects out of the fit. Their depth has really changed, and would bias
  // the gain and offset.
  ops_.erode(same_, outline_error(same_.size()), scratch_);
  enum { kFresh, kHeld };
  double count = 0;
  std::array<double, 2> sums{};
  std::array<double, 2> squares{};
  for (size_t i = 0; i < fresh_.count(); ++i) {
    const double weight = scratch_[i];
    count += weight;
    for (const size_t map : {kFresh, kHeld}) {
      const double value = map == kFresh ? fresh_[i] : memory.target[i];
      sums[map] += weight * value;
      squares[map] += weight * value * value;
    }
  }
  if (count <= 0.05 * static_cast<double>(fresh_.count())) return {};
  constexpr double kLeastVariance = 1e-4;
  const auto variance = [&](size_t map) {
    return squares[map] / count - sums[map] * sums[map] / (count * count) + kLeastVariance;
  };
  const double gain = std::sqrt(variance(kHeld) / variance(kFresh));
  return {static_cast<float>(gain),
          static_cast<float>((sums[kHeld] - gain * sums[kFresh]) / count)};
}

// Moves memory.fit a little towards the identity, with the time constant kRangeSeconds, and
// rescales the target and the subject's depth to match. This keeps fitting errors from
// accumulating. It is called for every frame, whether or not the model has run.
void DepthHolder::relax_range(double seconds, Memory& memory) {
  const Fit from = memory.fit;
  if (from.gain == 1 && from.offset == 0) return;
  const float share = share_after(seconds, kRangeSeconds);
  const Fit to = memory.fit = {std::lerp(from.gain, 1.0F, share), from.offset * (1 - share)};
  const float gain = to.gain / from.gain;
  const auto refitted = [&](float value) { return (value - from.offset) * gain + to.offset; };
  ops_.transform(memory.target, memory.target.size(),
                 [&](size_t i) { return refitted(memory.target[i]); });
  if (memory.subject_depth) memory.subject_depth = refitted(*memory.subject_depth);
}

}  // namespace bokeh
