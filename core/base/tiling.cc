// The cost model that chooses a tiling, and work stealing between threads.
#include "base/tiling.h"

#include <algorithm>
#include <limits>

namespace bokeh {
namespace {

constexpr int kColumnGrain = 2 * kBlock;
constexpr int kBandRows = Tiling::kRowGrain;

int divide_up(int total, int part) { return (total + part - 1) / part; }

// The most parts that `span` can be cut into, if they are to average at least two grains.
int most_parts(Span span, int grain) { return std::max(1, span.size() / (2 * grain)); }

// Where part `index` of `parts` equal parts begins. Inner boundaries are rounded to a multiple of
// `grain`, which is a power of two.
int boundary(Span span, int index, int parts, int grain) {
  if (index == 0 || index == parts) return index == 0 ? span.begin : span.end;
  return (span.begin + span.size() * index / parts + grain / 2) & -grain;
}

Span part(Span span, int index, int parts, int grain) {
  return {boundary(span, index, parts, grain), boundary(span, index + 1, parts, grain)};
}

}  // namespace

Tiling::Tiling(Rect area, int tile_width, int tile_height)
    : area_(area),
      across_(std::min(divide_up(area.columns.size(), tile_width),
                       most_parts(area.columns, kColumnGrain))),
      down_(std::min(divide_up(area.rows.size(), tile_height), most_parts(area.rows, kRowGrain))) {}

Tiling Tiling::for_threads(Rect area, int threads, int border, int widest) {
  // The fixed cost of a tile's row, in pixels: function calls, and blocks that are only partly
  // used. Raising it favours fewer, wider tiles.
  constexpr int kRowOverhead = 256;

  const int width = area.columns.size();
  const int height = area.rows.size();
  // The least work for a thread. Starting one for fewer samples takes longer than computing them.
  constexpr int kLeastSamples = 4096;
  threads = static_cast<int>(std::clamp(1.0 * width * height / kLeastSamples, 1.0, 1.0 * threads));
  const int least_across = divide_up(width, std::max(widest, 8 * border));
  Tiling best(area, width, height);
  double least_time = std::numeric_limits<double>::max();
  for (int across = least_across; across < least_across + threads; ++across) {
    const Tiling cut(area, divide_up(width, across), divide_up(height, divide_up(threads, across)));
    const double time = divide_up(cut.count(), threads) *
                        (1.0 * width / cut.across_ + 2 * border + kRowOverhead) *
                        (1.0 * height / cut.down_ + 2 * border);
    if (time < least_time) {
      least_time = time;
      best = cut;
    }
  }
  return best;
}

Rect Tiling::tile(int index) const {
  return {part(area_.columns, index % across_, across_, kColumnGrain),
          part(area_.rows, index / across_, down_, kRowGrain)};
}

double Tiling::repetition(int border) const {
  const auto along = [&](Span span, int parts) {
    return (span.size() + 2.0 * border * parts) / (span.size() + 2.0 * border);
  };
  return along(area_.columns, across_) * along(area_.rows, down_);
}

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

// Steals the lower part of the tile that has the most rows left. The thief gets `border_` rows
// fewer than the owner keeps, to pay for its start. Returns an empty Rect if too few rows are left.
Rect BandQueue::take_half_of_largest() {
  Rect& largest = *std::ranges::max_element(left_, {}, [](Rect rect) { return rect.rows.size(); });
  const Span rows = largest.rows;
  if (rows.size() < border_ + 2 * kBandRows) return {};
  largest.rows.end = (rows.begin + (rows.size() + border_) / 2) & -Tiling::kRowGrain;
  return {largest.columns, {largest.rows.end, rows.end}};
}

}  // namespace bokeh
