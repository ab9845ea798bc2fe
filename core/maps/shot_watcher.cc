// Detects cuts by comparing thumbnails of consecutive frames, and checks their times and sizes.
#include "maps/shot_watcher.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "maps/float_image.h"
#include "maps/survey.h"
#include "maps/tuning.h"

namespace bokeh {

using namespace map_tuning;

std::optional<double> ShotWatcher::watch(const bokeh_image& frame) {
  Thumbnail thumbnail{};
  DissolveDetector::Samples pixels{};
  sample(frame, thumbnail, pixels);
  // Some sources give many frames the same timestamp. Treat that like a missing timestamp.
  const double since = frame.time - std::exchange(time_, frame.time);
  const double step = std::isnan(since) || since == 0 ? kDefaultFrameSeconds : since;
  const bool follows = std::exchange(size_, size_of(frame)) == size_of(frame) && step > 0 &&
                       step <= kLongestFrameSeconds && !is_cut(thumbnail) &&
                       !dissolves_.has_ended(pixels, step);
  last_ = thumbnail;
  if (follows) return step;
  usual_change_ = 0;
  dissolves_.start(pixels);
  return {};
}

// Samples a sparse grid of the frame's pixels into `thumbnail` and `pixels`, which must be zero on
// entry. Each value of the thumbnail is the mean of a block of the grid.
void ShotWatcher::sample(const bokeh_image& frame, Thumbnail& thumbnail,
                         DissolveDetector::Samples& pixels) {
  constexpr int kSide = DissolveDetector::kSide;
  constexpr int kRowsInBlock = kSide / kRows;
  constexpr int kColumnsInBlock = 16;
  constexpr int kGridColumns = kColumns * kColumnsInBlock;
  const Input input = as_code_values(target_, frame);
  rows_.open(input.picture.area(), [&](Graph& graph) { return decode(graph, input); });
  for (int j = 0; j < kSide; ++j) {
    const Row row = rows_.row((2 * j + 1) * frame.height / (2 * kSide));
    for (int c = 0; c < 3; ++c) {
      const auto signal_at = [&](int i, int columns) {
        return ramp(row[c % rows_.channels()][(2 * i + 1) * frame.width / (2 * columns)], 0, 1);
      };
      for (int i = 0; i < kGridColumns; ++i) {
        thumbnail[(c * kRows + j / kRowsInBlock) * kColumns + i / kColumnsInBlock] +=
            signal_at(i, kGridColumns) / (kRowsInBlock * kColumnsInBlock);
      }
      for (int i = 0; i < kSide; ++i) pixels[j * kSide + i] += signal_at(i, kSide) / 3;
    }
  }
}

// Whether there is a cut between the previous thumbnail and `next`. Also updates usual_change_.
//   change = mean |next - last| / (mean |next - mean(next)| + kLeastContrast)
bool ShotWatcher::is_cut(const Thumbnail& next) {
  const auto mean_of = [&](const auto& value_at) {
    double sum = 0;
    for (size_t i = 0; i < next.size(); ++i) sum += value_at(i);
    return sum / static_cast<double>(next.size());
  };
  const double level = mean_of([&](size_t i) { return next[i]; });
  const double contrast = mean_of([&](size_t i) { return std::abs(next[i] - level); });
  const double change =
      mean_of([&](size_t i) { return std::abs(next[i] - last_[i]); }) / (contrast + kLeastContrast);
  const double usual = std::exchange(usual_change_, (usual_change_ + change) / 2);
  return change > kCutChange && change > kCutOverUsual * usual;
}

}  // namespace bokeh
