// Resampling, box filtering, morphology, inpainting and quantiles for small float images.
#include "maps/float_image.h"

#include <algorithm>
#include <cmath>

#include "maps/tuning.h"

namespace bokeh {

// Computes the tent weights, which sum to `gain`, for resampling an axis of `from` pixels to `to`.
void ImageOps::Taps::plan(int from, int to, float gain) {
  const double scale = static_cast<double>(from) / to;
  const double reach = std::max(scale, 1.0);
  count = static_cast<int>(std::ceil(2 * reach));
  firsts.resize(to);
  weights.resize(static_cast<size_t>(to) * count);
  for (int i = 0; i < to; ++i) {
    const double centre = (i + 0.5) * scale - 0.5;
    const int first = firsts[i] = static_cast<int>(std::floor(centre - reach)) + 1;
    const auto tent = [&](int k) { return std::max(0.0, reach - std::abs(first + k - centre)); };
    double total = 0;
    for (int k = 0; k < count; ++k) total += tent(k);
    for (int k = 0; k < count; ++k)
      weights[k * to + i] = static_cast<float>(gain * tent(k) / total);
  }
}

// Copies a row with its end values repeated `by` times on each side, and returns the address of the
// row's own first value in the copy.
const float* ImageOps::Scratch::pad(const float* row, int width, int by) {
  padded.resize(width + 2 * by);
  std::fill_n(std::copy_n(row, width, std::fill_n(padded.begin(), by, row[0])), by, row[width - 1]);
  return &padded[by];
}

template <class MakeRow>
void ImageOps::for_each_row(int height, const MakeRow& make_row) {
  scheduler_.share_rows(height, [&](int worker, Span rows) {
    for (int y = rows.begin; y < rows.end; ++y) make_row(y, scratch_[worker]);
  });
}

// Resizing along rows is the slower of the two passes, so it is done where there are fewer rows.
void ImageOps::resize(const FloatImage& from, Size size, FloatImage& to, float gain) {
  if (from.size() == size) {
    transform(to, size, [&, gain](size_t i) { return gain * from[i]; });
  } else if (from.height() < size.height) {
    resize_across(from, between_.reshape({size.width, from.height()}), gain);
    resize_down(between_, to.reshape(size));
  } else {
    resize_down(from, between_.reshape({from.width(), size.height}));
    resize_across(between_, to.reshape(size), gain);
  }
}

void ImageOps::turn(const FloatImage& from, int quarters, FloatImage& to) {
  const ptrdiff_t width = from.width();
  const auto last = static_cast<ptrdiff_t>(from.count()) - 1;
  // For each turn: the source of the top left pixel, and the steps for a column and for a row.
  const std::array<std::array<ptrdiff_t, 3>, 4> walks = {
      {{0, 1, width}, {last + 1 - width, -width, 1}, {last, -1, -width}, {width - 1, width, -1}}};
  const std::array<ptrdiff_t, 3> walk = walks[quarters];
  to.reshape(quarters % 2 == 0 ? from.size() : Size{from.height(), from.width()});
  for_each_row(to.height(), [&](int y, Scratch& /*scratch*/) {
    float* out = to.row(y);
    for (int x = 0; x < to.width(); ++x) out[x] = from[walk[0] + x * walk[1] + y * walk[2]];
  });
}

void ImageOps::resize_across(const FloatImage& from, FloatImage& to, float gain) {
  taps_.plan(from.width(), to.width(), gain);
  for_each_row(to.height(), [&](int y, Scratch& scratch) {
    kernels_.resample(scratch.pad(from.row(y), from.width(), taps_.count), taps_.firsts.data(),
                      taps_.weights.data(), taps_.count, to.row(y), to.width());
  });
}

void ImageOps::resize_down(const FloatImage& from, FloatImage& to) {
  taps_.plan(from.height(), to.height(), 1);
  for_each_row(to.height(), [&](int y, Scratch& scratch) {
    scratch.lines.resize(taps_.count);
    scratch.weights.resize(taps_.count);
    for (int k = 0; k < taps_.count; ++k) {
      scratch.lines[k] = from.row(std::clamp(taps_.firsts[y] + k, 0, from.height() - 1));
      scratch.weights[k] = taps_.weights[k * to.height() + y];
    }
    kernels_.weighted_sum(scratch.lines, scratch.weights.data(), to.row(y), to.width());
  });
}

// Applies a separable filter over the square around each pixel. For each row of the result, it
// combines the rows of the square, and then shifted copies of that combination.
void ImageOps::over_square(const FloatImage& from, int reach, FloatImage& to, Combine combine) {
  const int width = from.width();
  const int height = from.height();
  between_.reshape(from.size());
  for_each_row(height, [&](int y, Scratch& scratch) {
    scratch.lines.resize(2 * reach + 1);
    for (int k = -reach; k <= reach; ++k)
      scratch.lines[k + reach] = from.row(std::clamp(y + k, 0, height - 1));
    combine(scratch.lines, between_.row(y), width);
    const float* line = scratch.pad(between_.row(y), width, reach);
    for (int k = -reach; k <= reach; ++k) scratch.lines[k + reach] = line + k;
    combine(scratch.lines, between_.row(y), width);
  });
  std::swap(between_, to);
}

void ImageOps::box_blur(const FloatImage& from, int reach, FloatImage& to) {
  values_.assign(2 * reach + 1, 1.0F / static_cast<float>(2 * reach + 1));
  over_square(from, reach, to, [&](Lines lines, float* out, int count) {
    kernels_.weighted_sum(lines, values_.data(), out, count);
  });
}

void ImageOps::dilate(const FloatImage& from, int reach, FloatImage& to) {
  over_square(from, reach, to, kernels_.maximum);
}

void ImageOps::erode(const FloatImage& from, int reach, FloatImage& to) {
  over_square(from, reach, to, kernels_.minimum);
}

// Push-pull: the known values are averaged into an image of half the size, that image is inpainted
// in the same way, and its enlargement supplies the unknown values.
void ImageOps::inpaint(FloatImage& values, const FloatImage& known) {
  if (values.count() == 1) return;
  const Size size = values.size();
  const Size half_size = {(size.width + 1) / 2, (size.height + 1) / 2};
  FloatImage whole;
  FloatImage half;
  FloatImage half_known;
  resize(known, half_size, half_known);
  resize(transform(whole, size, [&](size_t i) { return values[i] * known[i]; }), half_size, half);
  transform(half, half_size, [&](size_t i) { return half[i] / std::max(half_known[i], 1e-20F); });
  transform(half_known, half_size, [&](size_t i) { return std::min(4 * half_known[i], 1.0F); });
  inpaint(half, half_known);
  resize(half, size, whole);
  transform(values, size, [&](size_t i) { return whole[i] + known[i] * (values[i] - whole[i]); });
}

std::optional<float> ImageOps::quantile(const FloatImage& values, float share,
                                        const FloatImage* mask) {
  using namespace map_tuning;
  const size_t step = values.count() < kSmallImagePixels ? kSmallQuantileStep : kLargeQuantileStep;
  values_.clear();
  for (size_t i = 0; i < values.count(); i += step) {
    if (mask == nullptr || (*mask)[i] > 0.5F) values_.push_back(values[i]);
  }
  if (values_.empty()) return {};
  const auto nth =
      values_.begin() + static_cast<ptrdiff_t>(share * static_cast<float>(values_.size() - 1));
  std::nth_element(values_.begin(), nth, values_.end());
  return *nth;
}

}  // namespace bokeh
