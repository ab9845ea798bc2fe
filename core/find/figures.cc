#include "find/figures.h"

#include <algorithm>
#include <cmath>

#include "find/tuning.h"

namespace bokeh {
namespace {

using namespace find_tuning;

// Figures are found in cells of so many of the view's pixels, that have this much cover.
constexpr int kCell = 3;
constexpr float kCovered = 0.3F;

}  // namespace

std::optional<Rect> FigureJudge::judge(const View& view, std::optional<Point> chosen,
                                       Sketch& matte) {
  sketcher_.resize(matte, small_.reshape((matte.width() + kCell - 1) / kCell,
                                         (matte.height() + kCell - 1) / kCell));
  label(small_);
  measure(small_, view.is_first);
  const auto largest = std::ranges::max_element(figures_, {}, &Figure::area);
  const Figure main = largest != figures_.end() ? *largest : Figure{};
  const float least =
      std::max(kSpeck * static_cast<float>(small_.size()), kSpeckOfLargest * main.area);
  const auto fade = static_cast<float>(view.seconds / kFadeSeconds);
  for (Figure& figure : figures_) {
    const auto holds = [](Span span, float at) {
      return at / kCell >= static_cast<float>(span.begin - 1) &&
             at / kCell < static_cast<float>(span.end + 1);
    };
    const bool is_chosen =
        chosen && holds(figure.box.columns, chosen->x) && holds(figure.box.rows, chosen->y);
    const bool is_coming_in = touches_side(figure);
    const bool is_far = figure.area < kFarArea * main.area && !is_coming_in &&
                        static_cast<float>(main.box.rows.end - figure.box.rows.end) >
                            kFarRise * static_cast<float>(small_.height());
    const float wanted = is_chosen || (figure.area >= least && !is_far) ? 1 : 0;
    // A patch that appears beside the subject from nowhere must prove itself. Nothing else waits.
    const bool is_new = figure.known < 0.2F * figure.area;
    const bool is_at_once =
        view.is_first || figure.area == main.area || (is_coming_in && wanted == 1);
    const float before = is_new ? 0 : figure.kept / figure.known;
    figure.kept = is_at_once ? wanted : before + std::clamp(wanted - before, -fade, fade);
  }

  sketcher_.paint(kept_, small_,
                  [&](size_t i) { return labels_[i] < 0 ? -1 : figures_[labels_[i]].kept; });
  // Thin hair reaches a little beyond its figure's cells.
  sketcher_.greatest(
      sketcher_.paint(shares_, kept_, [&](size_t i) { return std::max(kept_[i], 0.0F); }), 2,
      shares_);
  sketcher_.resize(shares_, enlarged_.reshape(matte.width(), matte.height()));
  sketcher_.paint(matte, matte, [&](size_t i) { return matte[i] * enlarged_[i]; });
  if (main.area < least) return {};
  return Rect{{main.box.columns.begin * matte.width() / small_.width(),
               main.box.columns.end * matte.width() / small_.width()},
              {main.box.rows.begin * matte.height() / small_.height(),
               main.box.rows.end * matte.height() / small_.height()}};
}

// Flood fills the matte, widened so that it closes small gaps.
void FigureJudge::label(const Sketch& matte) {
  const int width = matte.width();
  const int cells = static_cast<int>(matte.size());
  const auto gap = kFigureGap * static_cast<float>(std::max(width, matte.height()));
  sketcher_.greatest(matte, std::max(1, static_cast<int>(gap / 2)), joined_);
  labels_.assign(cells, -1);
  figures_.clear();
  const auto take = [&](int cell) {
    if (cell < 0 || cell >= cells || labels_[cell] >= 0 || joined_[cell] < kCovered) return;
    labels_[cell] = static_cast<int>(figures_.size());
    pending_.push_back(cell);
  };
  for (int first = 0; first < cells; ++first) {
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

void FigureJudge::measure(const Sketch& matte, bool is_first) {
  for (int i = 0; i < std::ssize(labels_); ++i) {
    if (labels_[i] < 0 || matte[i] < kCovered) continue;
    Figure& figure = figures_[labels_[i]];
    const int x = i % matte.width();
    const int y = i / matte.width();
    figure.box = {figure.box.columns.joined({x, x + 1}), figure.box.rows.joined({y, y + 1})};
    figure.area += matte[i];
    if (is_first || kept_[i] < 0) continue;
    figure.known += matte[i];
    figure.kept += matte[i] * kept_[i];
  }
}

// Only part of such a figure is in view, so a small area says nothing of its distance, unless it is
// also low.
bool FigureJudge::touches_side(const Figure& figure) const {
  return (figure.box.columns.begin == 0 || figure.box.columns.end == small_.width()) &&
         3 * figure.box.rows.size() > small_.height();
}

}  // namespace bokeh
