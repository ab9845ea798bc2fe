#include "schedule/band_queue.h"

#include <algorithm>

namespace bokeh {
namespace {

constexpr int kBandRows = Tiling::kRowGrain;

}  // namespace

std::optional<BandQueue::Band> BandQueue::next(int worker) {
  const std::scoped_lock lock(mutex_);
  Rect& left = left_[worker];
  const bool follows = !left.rows.empty();
  if (!follows)
    left = next_tile_ < tiling_.count() ? tiling_.tile(next_tile_++) : take_half_of_largest();
  if (left.rows.empty()) return {};
  const Span rows = {left.rows.begin,
                     std::min((left.rows.begin + kBandRows) & -kBandRows, left.rows.end)};
  left.rows.begin = rows.end;
  return Band{{left.columns, rows}, follows, left.rows.end};
}

Rect BandQueue::take_half_of_largest() {
  Rect& largest = *std::ranges::max_element(left_, {}, [](Rect rect) { return rect.rows.size(); });
  const Span rows = largest.rows;
  if (rows.size() < border_ + 2 * kBandRows) return {};
  largest.rows.end = (rows.begin + (rows.size() + border_) / 2) & -Tiling::kRowGrain;
  return {largest.columns, {largest.rows.end, rows.end}};
}

}  // namespace bokeh
