#include "maps/find/passers_by.h"

#include <algorithm>
#include <cmath>

#include "maps/find/tuning.h"

namespace bokeh {
namespace {

using namespace find_tuning;

// The value that an image has at (x, y) after it is moved by `travel`, to the nearest pixel.
float moved_value(const FloatImage& image, Shift travel, int x, int y) {
  const auto source = [](int position, float shift, int size) {
    return std::clamp(position - static_cast<int>(std::lround(shift)), 0, size - 1);
  };
  return image.row(source(y, travel.y, image.height()))[source(x, travel.x, image.width())];
}

bool overlap(Rect a, Rect b) {
  return !a.columns.within(b.columns).empty() && !a.rows.within(b.rows).empty();
}

bool has_subject_in(const FloatImage& matte, Rect area) {
  for (int y = area.rows.begin; y < area.rows.end; ++y) {
    for (int x = area.columns.begin; x < area.columns.end; ++x) {
      if (matte.row(y)[x] > 0.5F) return true;
    }
  }
  return false;
}

}  // namespace

// The box where the passer should be now, with a margin for swinging arms and errors of the flow.
Rect PasserFilter::Passer::area_in(Size view) const {
  const auto margin = static_cast<int>(kPasserMargin * static_cast<float>(box.rows.size()));
  const auto moved = [&](Span span, float shift, int size) {
    const auto by = static_cast<int>(std::lround(shift));
    return Span{span.begin + by, span.end + by}.grown(margin).within({0, size});
  };
  return {moved(box.columns, travel.x, view.width), moved(box.rows, travel.y, view.height)};
}

void PasserFilter::apply(const View& view, const Motion& motion, const FloatImage& everyone,
                         std::span<const Rect> dropped, FloatImage& matte, Memory& memory) {
  if (motion.is_first) return;
  std::vector<Passer>& passers = memory.passers;
  for (auto passer = passers.begin(); passer != passers.end();) {
    const Rect area = passer->area_in(view.size());
    const bool is_separate = std::ranges::any_of(dropped, [&](Rect box) {
      return overlap(box, area) && 2 * box.rows.size() > passer->box.rows.size();
    });
    const bool is_behind = !is_separate && follow(view, motion, everyone, memory.matte, *passer);
    passer = is_behind ? passer + 1 : passers.erase(passer);
  }

  for (const Passer& passer : passers) {
    // Someone who stays beside the subject for long has joined them, and fades in.
    const float least_kept = ramp(static_cast<float>(passer.merged_seconds),
                                  kLongestPassing - kFadeSeconds, kLongestPassing);
    const auto [columns, rows] = passer.area_in(view.size());
    for (int y = rows.begin; y < rows.end; ++y) {
      for (int x = columns.begin; x < columns.end; ++x) {
        const float outline = moved_value(passer.outline, passer.outline_travel, x, y);
        matte.row(y)[x] = std::min(matte.row(y)[x], std::max(outline, least_kept));
      }
    }
  }

  for (const Rect& box : dropped) {
    if (passers.size() >= kMostPassers) break;
    const auto is_passer = [&](int x, int y) {
      return everyone.row(y)[x] - matte.row(y)[x] > 0.5F;
    };
    // A patch that does not move is more likely the model's mistake, or a part of the subject.
    const Shift velocity = median_motion(motion, view.size(), box, is_passer).value_or(Shift{});
    if (velocity != Shift{}) passers.push_back({box, {}, velocity});
  }
  if (!passers.empty()) memory.matte = matte;
}

// Moves on a passer who is not a figure of their own in this frame. Returns whether they are still
// behind the subject.
bool PasserFilter::follow(const View& view, const Motion& motion, const FloatImage& everyone,
                          const FloatImage& previous_matte, Passer& passer) {
  const Rect area = passer.area_in(view.size());
  if (passer.outline.empty()) passer.outline = previous_matte;
  const auto outline_at = [&](int x, int y) {
    return moved_value(passer.outline, passer.outline_travel, x, y);
  };
  // Figures merge a little before they touch.
  const auto [width, height] = view.size();
  const auto gap = static_cast<int>(2 * kFigureGap * static_cast<float>(std::max(width, height)));
  const Rect around = {area.columns.grown(gap).within({0, width}),
                       area.rows.grown(gap).within({0, height})};
  if (passer.merged_seconds == 0 && !has_subject_in(passer.outline, around)) return false;

  // A passer who is completely hidden is assumed to walk on at the same speed.
  passer.velocity = median_motion(motion, view.size(), area, [&](int x, int y) {
                      return everyone.row(y)[x] - outline_at(x, y) > 0.5F;
                    }).value_or(passer.velocity);
  const Shift of_subject =
      median_motion(motion, view.size(), {area.columns.grown(area.columns.size()), area.rows},
                    [&](int x, int y) { return outline_at(x, y) > 0.9F; })
          .value_or(Shift{});
  passer.travel = {passer.travel.x + passer.velocity.x, passer.travel.y + passer.velocity.y};
  passer.outline_travel = {passer.outline_travel.x + of_subject.x,
                           passer.outline_travel.y + of_subject.y};
  passer.merged_seconds += view.seconds;
  return passer.merged_seconds < kLongestPassing;
}

// Returns how far the pixels in `area` for which is_part(x, y) holds have moved in this frame, in
// the view's pixels. Returns nothing if there are too few of them to tell.
template <class IsPart>
std::optional<Shift> PasserFilter::median_motion(const Motion& motion, Size view, Rect area,
                                                 const IsPart& is_part) {
  constexpr int kStep = 3;
  constexpr size_t kFewestSamples = 24;
  const Size grid = motion.flow.size();
  const Span columns = area.columns.within({0, view.width});
  across_.clear();
  down_.clear();
  for (int y = area.rows.begin; y < area.rows.end; y += kStep) {
    for (int x = columns.begin; x < columns.end; x += kStep) {
      if (!is_part(x, y)) continue;
      across_.push_back(
          motion.flow.x.row(y * grid.height / view.height)[x * grid.width / view.width]);
      down_.push_back(
          motion.flow.y.row(y * grid.height / view.height)[x * grid.width / view.width]);
    }
  }
  if (across_.size() < kFewestSamples) return {};
  // The flow points back in time, and is in the pixels of its own grid.
  const float scale = -static_cast<float>(view.width) / static_cast<float>(grid.width);
  const auto median = [&](std::vector<float>& values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return scale * *middle;
  };
  return Shift{median(across_), median(down_)};
}

}  // namespace bokeh
