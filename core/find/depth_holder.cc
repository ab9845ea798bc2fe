#include "find/depth_holder.h"

#include <algorithm>
#include <cmath>

#include "find/tuning.h"

namespace bokeh {

using namespace find_tuning;

namespace {

// A depth model's outlines are rough, by about so many pixels.
int roughness_in(const Sketch& picture) {
  constexpr int kInSide = 60;
  return 1 + std::max(picture.width(), picture.height()) / kInSide;
}

}  // namespace

const Sketch& DepthHolder::follow(Model& model, const View& view, const Sketch* subject) {
  const Sketch& picture = view.grey;
  if (subject != nullptr) sketcher_.greatest(*subject, roughness_in(picture), open_);
  sketcher_.paint(open_, picture,
                  [&](size_t i) { return subject != nullptr && open_[i] > 0.2F ? 0.0F : 1.0F; });
  ++frames_;
  if (view.is_first || is_stale(model, view, subject)) renew(model, view, subject);
  if (view.is_first) held_ = target_;

  // Without a matte, what moves is in the depth map, and must not lag.
  return sketcher_.paint(held_, held_, [&](size_t i) {
    const float share =
        subject != nullptr
            ? kDepthShare
            : std::max(kDepthShare, share_between(view.change[i], kMoved, 2 * kMoved));
    return held_[i] + share * (target_[i] - held_[i]);
  });
}

bool DepthHolder::is_stale(const Model& model, const View& view, const Sketch* subject) {
  const Sketch& picture = view.grey;
  float changed = 0;
  float uncovered = 0;
  sketcher_.paint(same_, picture, [&](size_t i) {
    return open_[i] * was_open_[i] *
           share_between(std::abs(picture[i] - seen_[i]), 2 * kMoved, kMoved);
  });
  for (size_t i = 0; i < picture.size(); ++i) {
    changed += open_[i] * was_open_[i] - same_[i];
    uncovered += std::abs(open_[i] - was_open_[i]);
  }
  const float enough = kChangedShare * static_cast<float>(picture.size());
  if (subject == nullptr) return changed > enough / 30;
  // Someone who has just come in has no depth until the model has seen them.
  const bool is_unmeasured = !subject_depth_ && uncovered > enough;
  return is_unmeasured ||
         (frames_ >= model.file().description.every && changed + uncovered > enough);
}

void DepthHolder::renew(Model& model, const View& view, const Sketch* subject) {
  const Sketch& picture = view.grey;
  sketcher_.resize(model.run(view.colours, view.aspect, view.is_first),
                   fresh_.reshape(picture.width(), picture.height()));
  fit_to_held(view.is_first);
  subject_depth_.reset();
  if (subject != nullptr) {
    if (const float median = quantile(fresh_, subject, 0.5F); !sorted_.empty())
      subject_depth_ = median;
    sketcher_.fill(fresh_, open_);
  }
  // Behind the subject, what was seen earlier beats a guess, as long as the camera has stood still.
  double same = 0;
  double open = 0;
  for (size_t i = 0; !view.is_first && i < same_.size(); ++i) {
    same += same_[i];
    open += open_[i] * was_open_[i];
  }
  const bool remembers = same > 0.9 * open;
  sketcher_.paint(target_, fresh_,
                  [&](size_t i) { return remembers && open_[i] == 0 ? target_[i] : fresh_[i]; });
  seen_ = picture;
  was_open_ = open_;
  frames_ = 0;
}

// Gives the fresh map the mean and the deviation that the held one has, where they show the same.
void DepthHolder::fit_to_held(bool is_first) {
  const float farthest = quantile(fresh_, nullptr, 0.01F);
  const float range = std::max(quantile(fresh_, nullptr, 0.99F) - farthest, 1e-20F);
  sketcher_.paint(fresh_, fresh_, [&](size_t i) {
    return std::clamp((fresh_[i] - farthest) / range, -1.0F, 2.0F);
  });
  // Beside what has changed, the depth has too. That would bend each fit the same way.
  if (!is_first)
    sketcher_.greatest(sketcher_.paint(near_change_, same_, [&](size_t i) { return 1 - same_[i]; }),
                       roughness_in(same_), near_change_);
  double gain = 1;
  double offset = 0;
  double count = 0;
  std::array<double, 2> sums{};
  std::array<double, 2> squares{};
  for (size_t i = 0; !is_first && i < fresh_.size(); ++i) {
    const double weight = 1 - near_change_[i];
    count += weight;
    for (const size_t k : {0, 1}) {
      const double value = k == 0 ? fresh_[i] : target_[i];
      sums[k] += weight * value;
      squares[k] += weight * value * value;
    }
  }
  if (count > 0.05 * static_cast<double>(fresh_.size())) {
    constexpr double kLeastVariance = 1e-4;
    const auto variance = [&](size_t k) {
      return squares[k] / count - sums[k] * sums[k] / (count * count) + kLeastVariance;
    };
    gain = std::sqrt(variance(1) / variance(0));
    offset = (sums[1] - gain * sums[0]) / count;
  }
  // Errors of fitting would add up over a long shot, so the model's own range pulls a little.
  const double pull = std::min(kRangeShare * static_cast<float>(frames_), kDepthShare);
  gain += pull * (1 - gain);
  offset -= pull * offset;
  sketcher_.paint(fresh_, fresh_,
                  [&](size_t i) { return static_cast<float>(gain * fresh_[i] + offset); });
}

// Of every few values, or of those that `under` covers. `sorted_` is left empty if there are none.
float DepthHolder::quantile(const Sketch& values, const Sketch* under, float share) {
  constexpr size_t kStep = 7;
  sorted_.clear();
  for (size_t i = 0; i < values.size(); i += kStep) {
    if (under == nullptr || (*under)[i] > 0.5F) sorted_.push_back(values[i]);
  }
  if (sorted_.empty()) return 0;
  const auto nth =
      sorted_.begin() + static_cast<ptrdiff_t>(share * static_cast<float>(sorted_.size() - 1));
  std::nth_element(sorted_.begin(), nth, sorted_.end());
  return *nth;
}

}  // namespace bokeh
