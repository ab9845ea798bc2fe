#include "schedule/tiling.h"

#include <algorithm>
#include <limits>

namespace bokeh {
namespace {

constexpr int kColumnGrain = 2 * kBlock;

int divide_up(int total, int part) { return (total + part - 1) / part; }

int most_parts(Span span, int grain) { return std::max(1, span.size() / (2 * grain)); }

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
  // What a row costs apart from its pixels: calls, and blocks that are only partly used.
  constexpr int kRowOverhead = 256;

  const int width = area.columns.size();
  const int height = area.rows.size();
  // Starting a thread on fewer samples takes longer than doing them.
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

Span Tiling::widest() const {
  Span widest;
  for (int i = 0; i < across_; ++i) {
    if (tile(i).columns.size() > widest.size()) widest = tile(i).columns;
  }
  return widest;
}

double Tiling::repetition(int border) const {
  const auto along = [&](Span span, int parts) {
    return (span.size() + 2.0 * border * parts) / (span.size() + 2.0 * border);
  };
  return along(area_.columns, across_) * along(area_.rows, down_);
}

}  // namespace bokeh
