#include "maps/find/person_lock.h"

#include <algorithm>

#include "maps/find/tuning.h"

namespace bokeh {

using namespace find_tuning;

std::optional<int> PersonLock::pick(const View& view, const Figures& figures, Point point) {
  *this = {};
  const Size grid = figures.alpha.size();
  const int x = static_cast<int>(point.x) * grid.width / view.size().width;
  const int y = static_cast<int>(point.y) * grid.height / view.size().height;
  const int index = figures.labels[y * grid.width + x];
  if (index < 0) return {};
  const Look look = measure(view, figures)[index];
  colours_ = look.colours;
  remember(figures, index, look);
  return index;
}

std::optional<int> PersonLock::follow(const View& view, const Figures& figures) {
  if (state_ == Following::nothing) return {};
  const std::vector<Look> looks = measure(view, figures);
  // Someone who has been hidden may come out at the other side of whatever hid them.
  const Span reach = box_.columns.grown(state_ == Following::hidden ? box_.rows.size() : 0);
  std::optional<int> best;
  float best_score = 0;
  for (int i = 0; i < std::ssize(looks); ++i) {
    const Look& look = looks[i];
    float likeness = 0;  // the histograms' intersection, from 0 to 1
    for (size_t bin = 0; bin < colours_.size(); ++bin)
      likeness += std::min(colours_[bin], look.colours[bin]);
    const float overlap = look.overlap / std::max({look.area, area_, 1.0F});
    const bool qualifies =
        look.overlap > 0 && state_ == Following::visible
            ? likeness > kLeastLikeness
            : likeness > kLikenessOfReturn && !look.box.columns.within(reach).empty();
    const float score = likeness + kWeightOfOverlap * overlap;
    if (qualifies && score > best_score) {
      best = i;
      best_score = score;
    }
  }
  if (!best) {
    hidden_seconds_ += view.seconds;
    state_ = hidden_seconds_ <= kLongestHidden ? Following::hidden : Following::nothing;
    return {};
  }
  // The colours follow slow changes, as when the person turns round or walks into the shade.
  const float share = share_after(view.seconds, kColourSeconds);
  for (size_t bin = 0; bin < colours_.size(); ++bin)
    colours_[bin] += share * (looks[*best].colours[bin] - colours_[bin]);
  remember(figures, *best, looks[*best]);
  return best;
}

std::vector<PersonLock::Look> PersonLock::measure(const View& view, const Figures& figures) const {
  const auto [width, height] = figures.alpha.size();
  std::vector<Look> looks(figures.count);
  for (int i = 0; i < std::ssize(figures.labels); ++i) {
    if (figures.labels[i] < 0) continue;
    Look& look = looks[figures.labels[i]];
    const int x = i % width;
    const int y = i / width;
    size_t bin = 0;
    for (const FloatImage& colour : view.colours) {
      const float signal = colour.row((2 * y + 1) * colour.height() /
                                      (2 * height))[(2 * x + 1) * colour.width() / (2 * width)];
      bin = 4 * bin + std::min(static_cast<int>(4 * signal), 3);
    }
    const float alpha = figures.alpha[i];
    look.colours[bin] += alpha;
    look.area += alpha;
    look.overlap += !cells_.empty() && cells_[i] ? alpha : 0;
    look.box = {look.box.columns.joined({x, x + 1}), look.box.rows.joined({y, y + 1})};
  }
  for (Look& look : looks) {
    for (float& share : look.colours) share /= std::max(look.area, 1e-6F);
  }
  return looks;
}

void PersonLock::remember(const Figures& figures, int index, const Look& look) {
  state_ = Following::visible;
  hidden_seconds_ = 0;
  area_ = look.area;
  box_ = look.box;
  cells_.resize(figures.labels.size());
  for (size_t i = 0; i < cells_.size(); ++i) cells_[i] = figures.labels[i] == index;
}

}  // namespace bokeh
