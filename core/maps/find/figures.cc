// Labels the connected components (figures) of a matte, and fades each one in or out.
#include "maps/find/figures.h"

#include <algorithm>
#include <cmath>

#include "maps/find/crop.h"
#include "maps/find/tuning.h"

namespace bokeh {

using namespace find_tuning;

std::optional<Rect> FigureJudge::judge(const View& view, const Casting& casting, FloatImage& matte,
                                       Memory& memory) {
  const Size grid = {(matte.width() + kFigureCell - 1) / kFigureCell,
                     (matte.height() + kFigureCell - 1) / kFigureCell};
  ops_.resize(matte, grid, cells_);
  label();
  measure(memory);
  const auto found = std::ranges::max_element(figures_, {}, &Figure::area);
  const Figure largest = found != figures_.end() ? *found : Figure{};
  const std::optional<int> followed = followed_figure(view, casting, memory);
  const bool is_locked = memory.lock.state() != Following::nothing;
  memory.has_followed = memory.has_followed || is_locked;
  const double fade_seconds = is_locked ? casting.fade_seconds : kFadeSeconds;
  const auto fade = static_cast<float>(view.seconds / std::max(fade_seconds, 1e-9));
  const float least_area = kSpeck * static_cast<float>(cells_.count());
  dropped_.clear();
  for (Figure& figure : figures_) {
    const bool wanted =
        is_locked ? &figure - figures_.data() == followed : is_wanted(figure, largest, casting);
    // A figure that suddenly appears beside the subject may be a false detection, so it fades in.
    // The largest figure does not wait, nor a wanted one that enters from the side or is followed.
    const bool is_urgent =
        figure.area == largest.area ||
        (wanted && (is_locked || casting.keeps_everyone || is_coming_in(figure)));
    figure.opacity = next_opacity(figure, wanted ? 1 : 0, fade, is_urgent, memory);
    if (figure.opacity == 0 && !wanted && figure.area >= least_area &&
        figure.box.rows.size() > figure.box.columns.size())
      dropped_.push_back(scaled(figure.box, grid, matte.size()));
  }

  ops_.transform(memory.kept, grid,
                 [&](size_t i) { return labels_[i] < 0 ? -1 : figures_[labels_[i]].opacity; });
  ops_.transform(opacities_, grid, [&](size_t i) { return std::max(memory.kept[i], 0.0F); });
  // Thin hair extends a little beyond its figure's cells. Dilate the opacities to keep it.
  ops_.dilate(opacities_, 2, opacities_);
  ops_.resize(opacities_, matte.size(), enlarged_);
  ops_.transform(matte, matte.size(), [&](size_t i) { return matte[i] * enlarged_[i]; });
  const Figure subject = !is_locked ? largest : followed ? figures_[*followed] : Figure{};
  if (subject.area < least_area) return {};
  return scaled(subject.box, grid, matte.size());
}

// Returns a figure's opacity after it has gone at most `step` towards `goal`. It gets there at once
// in the first frame of a shot, and if it is urgent. Once `track` has blurred people on purpose,
// though, every figure that was already in view fades.
float FigureJudge::next_opacity(const Figure& figure, float goal, float step, bool is_urgent,
                                const Memory& memory) {
  const bool is_new = figure.known_area <= 0.2F * figure.area;
  if (memory.kept.empty() || (is_urgent && (is_new || !memory.has_followed))) return goal;
  const float before = is_new ? 0 : figure.kept_area / figure.known_area;
  return std::clamp(goal, before - step, before + step);
}

bool FigureJudge::is_fading() const {
  return std::ranges::any_of(
      figures_, [](const Figure& each) { return each.opacity > 0 && each.opacity < 1; });
}

// Updates memory.lock, and returns the index of the followed person's figure if they are in view.
std::optional<int> FigureJudge::followed_figure(const View& view, const Casting& casting,
                                                Memory& memory) const {
  const PersonLock::Figures figures = {labels_, cells_, figures_.size()};
  if (!casting.follows) memory.lock = {};
  return casting.is_new_point && casting.chosen ? memory.lock.pick(view, figures, *casting.chosen)
                                                : memory.lock.follow(view, figures);
}

// Gives each cell the index of its figure, by flood filling. The matte is dilated first, so that
// parts with only a small gap between them are one figure.
void FigureJudge::label() {
  const int width = cells_.width();
  const int count = static_cast<int>(cells_.count());
  const auto gap = kFigureGap * static_cast<float>(std::max(width, cells_.height()));
  ops_.dilate(cells_, std::max(1, static_cast<int>(gap / 2)), dilated_);
  labels_.assign(count, -1);
  figures_.clear();
  pending_.clear();
  const auto take = [&](int cell) {
    if (cell < 0 || cell >= count || labels_[cell] >= 0 || dilated_[cell] < kFigureAlpha) return;
    labels_[cell] = static_cast<int>(figures_.size());
    pending_.push_back(cell);
  };
  for (int first = 0; first < count; ++first) {
    take(first);
    if (pending_.empty()) continue;
    while (!pending_.empty()) {
      const int cell = pending_.back();
      pending_.pop_back();
      take(cell - width);
      take(cell + width);
      if (cell % width > 0) take(cell - 1);
      if (cell % width < width - 1) take(cell + 1);
    }
    figures_.emplace_back();
  }
}

// Accumulates each figure's bounding box and areas from its cells.
void FigureJudge::measure(const Memory& memory) {
  for (int i = 0; i < std::ssize(labels_); ++i) {
    if (labels_[i] < 0 || cells_[i] < kFigureAlpha) continue;
    Figure& figure = figures_[labels_[i]];
    const int x = i % cells_.width();
    const int y = i / cells_.width();
    figure.box = {figure.box.columns.joined({x, x + 1}), figure.box.rows.joined({y, y + 1})};
    figure.area += cells_[i];
    if (memory.kept.empty() || memory.kept[i] < 0) continue;
    figure.known_area += cells_[i];
    figure.kept_area += cells_[i] * memory.kept[i];
  }
}

// Whether a figure belongs to the subject. Unless `casting` keeps it, a figure is rejected if it is
// a speck, or if it seems far behind: much smaller than the largest figure, and with its lower edge
// higher in the picture.
bool FigureJudge::is_wanted(const Figure& figure, const Figure& largest,
                            const Casting& casting) const {
  const auto contains = [](Span cells, float pixel) {
    return pixel / kFigureCell >= static_cast<float>(cells.begin - 1) &&
           pixel / kFigureCell < static_cast<float>(cells.end + 1);
  };
  if (casting.keeps_everyone) return true;
  if (casting.chosen && !casting.follows && contains(figure.box.columns, casting.chosen->x) &&
      contains(figure.box.rows, casting.chosen->y))
    return true;
  const bool is_speck = figure.area < std::max(kSpeck * static_cast<float>(cells_.count()),
                                               kSpeckOfLargest * largest.area);
  const bool is_far = figure.area < kFarArea * largest.area && !is_coming_in(figure) &&
                      static_cast<float>(largest.box.rows.end - figure.box.rows.end) >
                          kFarRise * static_cast<float>(cells_.height());
  return !is_speck && !is_far;
}

// Whether a tall figure touches the left or right side. Only part of it is in view, so its small
// area does not mean that it is far away.
bool FigureJudge::is_coming_in(const Figure& figure) const {
  return (figure.box.columns.begin == 0 || figure.box.columns.end == cells_.width()) &&
         3 * figure.box.rows.size() > cells_.height();
}

}  // namespace bokeh
