#include "frame/shot_watcher.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "map/survey.h"

namespace bokeh {
namespace {

constexpr double kUsualStep = 1.0 / 30;  // seconds, for frames without times
constexpr double kLongestStep = 5;

// A cut changes the thumbnail by this share of its own contrast, and by so many times as much as
// the frames before it did. Less would take a fast pan for one.
constexpr double kCutChange = 0.45;
constexpr double kCutOverUsual = 2.5;

// In signal. It keeps noise in an even picture from counting as change.
constexpr double kLeastContrast = 0.02;

}  // namespace

std::optional<double> ShotWatcher::watch(const bokeh_image& source) {
  const Thumbnail next = thumbnail_of(source);
  const std::array size = {source.width, source.height};
  const double since = source.time - std::exchange(time_, source.time);
  const double step = std::isnan(since) ? kUsualStep : since;
  const bool follows =
      std::exchange(size_, size) == size && step >= 0 && step <= kLongestStep && !is_cut(next);
  last_ = next;
  if (follows) return step;
  usual_change_ = 0;
  return {};
}

// Each of its pixels is the mean of a few rows of its block.
ShotWatcher::Thumbnail ShotWatcher::thumbnail_of(const bokeh_image& source) {
  constexpr int kRowsInBlock = 3;
  constexpr int kColumnsInBlock = 16;
  const Input input = as_code_values(target_, source);
  const Port colours = decoder_.connect(target_, input);
  rows_.open(colours, input.picture.area());
  Thumbnail thumbnail{};
  for (int j = 0; j < kRows * kRowsInBlock; ++j) {
    const Row row = rows_.row((2 * j + 1) * source.height / (2 * kRows * kRowsInBlock));
    for (int i = 0; i < kColumns * kColumnsInBlock; ++i) {
      const int x = (2 * i + 1) * source.width / (2 * kColumns * kColumnsInBlock);
      for (int c = 0; c < 3; ++c) {
        thumbnail[(c * kRows + j / kRowsInBlock) * kColumns + i / kColumnsInBlock] +=
            std::clamp(row[c % colours.channels][x], 0.0F, 1.0F) / (kRowsInBlock * kColumnsInBlock);
      }
    }
  }
  return thumbnail;
}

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
