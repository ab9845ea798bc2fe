#include "maps/find/crop.h"

#include <algorithm>

#include "maps/find/tuning.h"

namespace bokeh {
namespace {

using namespace find_tuning;

// The bounding box of the pixels that have any noticeable alpha.
Rect box_of(const FloatImage& matte) {
  Rect box;
  for (int y = 0; y < matte.height(); ++y) {
    const std::span row(matte.row(y), matte.width());
    const auto is_covered = [](float alpha) { return alpha > kCroppedAlpha; };
    const auto first = std::ranges::find_if(row, is_covered);
    if (first == row.end()) continue;
    const auto end = std::find_if(row.rbegin(), row.rend(), is_covered).base();
    box = {box.columns.joined(
               {static_cast<int>(first - row.begin()), static_cast<int>(end - row.begin())}),
           box.rows.joined({y, y + 1})};
  }
  return box;
}

double area_of(Rect rect) { return 1.0 * rect.columns.size() * rect.rows.size(); }

bool contains(Rect outer, Rect inner) {
  return inner.columns.within(outer.columns) == inner.columns &&
         inner.rows.within(outer.rows) == inner.rows;
}

}  // namespace

Rect crop_around(const FloatImage& matte, Size picture, int alignment, Rect previous) {
  const Rect whole = rect_of(picture);
  const Rect box = scaled(box_of(matte), matte.size(), picture);
  if (box.rows.empty()) return whole;
  const auto with_margin = [&](double share, int step) {
    const auto margin = static_cast<int>(share * std::max(picture.width, picture.height));
    const auto grown = [&](Span span, Span limit) {
      span = span.grown(margin).within(limit);
      return Span{span.begin / step * step, (span.end + step - 1) / step * step}.within(limit);
    };
    return Rect{grown(box.columns, whole.columns), grown(box.rows, whole.rows)};
  };
  const Rect wanted = with_margin(kCropMargin, alignment);
  if (area_of(wanted) > kLargestCrop * area_of(whole)) return whole;
  const bool still_does = contains(whole, previous) &&
                          contains(previous, with_margin(kLeastCropMargin, 1)) &&
                          area_of(previous) < kCropSlack * area_of(wanted);
  return still_does ? previous : wanted;
}

bool is_cut_off(const FloatImage& matte, Size picture, Rect crop) {
  const Rect box = scaled(box_of(matte), matte.size(), picture);
  const Rect whole = rect_of(picture);
  return !box.rows.empty() && !contains(crop, {box.columns.grown(1).within(whole.columns),
                                               box.rows.grown(1).within(whole.rows)});
}

Rect scaled(Rect area, Size from, Size to) {
  const auto along = [](Span span, int before, int after) {
    return Span{span.begin * after / before, (span.end * after + before - 1) / before};
  };
  return {along(area.columns, from.width, to.width), along(area.rows, from.height, to.height)};
}

}  // namespace bokeh
