// Small images of one float channel, at about the size that models work at, and operations on them.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "base/scheduler.h"
#include "maps/image_row_ops.h"

namespace bokeh {

// A single-channel image of floats. Rows follow each other without padding, so a pixel can also be
// addressed by the index y * width + x.
class FloatImage {
 public:
  // Sets the size. The values are undefined afterwards, unless the size is unchanged.
  FloatImage& reshape(Size size) {
    values_.resize(static_cast<size_t>(size.width) * size.height);
    size_ = size;
    return *this;
  }

  bool operator==(const FloatImage&) const = default;

  bool empty() const { return values_.empty(); }
  Size size() const { return size_; }
  int width() const { return size_.width; }
  int height() const { return size_.height; }
  size_t count() const { return values_.size(); }
  float& operator[](size_t index) { return values_[index]; }
  float operator[](size_t index) const { return values_[index]; }
  float* row(int y) { return &values_[static_cast<size_t>(y) * size_.width]; }
  const float* row(int y) const { return &values_[static_cast<size_t>(y) * size_.width]; }

 private:
  Size size_;
  std::vector<float> values_;
};

// Red, green and blue.
using ColourImage = std::array<FloatImage, 3>;

// Goes in a straight line from 0 at `from` to 1 at `to`, and is clamped beyond them. `to` may be
// the smaller.
inline float ramp(float value, float from, float to) {
  const float share = (value - from) * (1 / (to - from));
  return share < 0 ? 0 : share > 1 ? 1 : share;
}

// Returns the blend factor for exponential smoothing over a time step of `seconds`:
//   1 - exp(-seconds / time_constant)
inline float share_after(double seconds, double time_constant) {
  return static_cast<float>(1 - std::exp(-seconds / time_constant));
}

// Operations on FloatImages, each of which divides its rows among the scheduler's threads. The
// object holds only scratch memory. Each operation sets the size of its result `to`, and clamps to
// the edge where it reads outside the image.
class ImageOps {
 public:
  ImageOps(Target target, Scheduler& scheduler)
      : kernels_(ImageRowOps::of(target)), scheduler_(scheduler), scratch_(scheduler.workers()) {}

  // Sets to[i] = value_at(i) for every pixel. value_at() may read to[i] if the size stays the same.
  template <class ValueAt>
  FloatImage& transform(FloatImage& to, Size size, const ValueAt& value_at) {
    const size_t width = to.reshape(size).width();
    scheduler_.share_rows(size.height, [&](int /*worker*/, Span rows) {
      for (size_t i = rows.begin * width; i < rows.end * width; ++i) to[i] = value_at(i);
    });
    return to;
  }

  // Resamples to `size` with a tent filter, which is bilinear when enlarging. `to` must not be
  // `from`.
  // The values are multiplied by `gain`.
  void resize(const FloatImage& from, Size size, FloatImage& to, float gain = 1);

  // Rotates clockwise by 0 to 3 quarter turns. `to` must not be `from`.
  void turn(const FloatImage& from, int quarters, FloatImage& to);

  // The mean, the greatest or the least value in the square that reaches `reach` pixels, 1 or more,
  // to each side of a pixel. `to` may be `from`.
  void box_blur(const FloatImage& from, int reach, FloatImage& to);
  void dilate(const FloatImage& from, int reach, FloatImage& to);
  void erode(const FloatImage& from, int reach, FloatImage& to);

  // Replaces the values where `known` is 0 by a smooth continuation of those where it is 1.
  void inpaint(FloatImage& values, const FloatImage& known);

  // Returns the value that the fraction `share` of the pixels lie below, estimated from a
  // subsample. With a `mask`, only pixels where the mask is above 0.5 count, and there is no result
  // if the subsample contains none.
  std::optional<float> quantile(const FloatImage& values, float share,
                                const FloatImage* mask = nullptr);

 private:
  // The weights for resizing one axis. Output i is the weighted sum of `count` inputs from
  // firsts[i] on. The weight of its input k is weights[k * firsts.size() + i].
  struct Taps {
    int count = 0;
    std::vector<int> firsts;
    std::vector<float> weights;

    void plan(int from, int to, float gain);
  };

  // One thread's scratch memory.
  struct Scratch {
    std::vector<float> padded;
    std::vector<const float*> lines;
    std::vector<float> weights;

    const float* pad(const float* row, int width, int by);
  };

  template <class MakeRow>
  void for_each_row(int height, const MakeRow& make_row);

  void resize_across(const FloatImage& from, FloatImage& to, float gain);
  void resize_down(const FloatImage& from, FloatImage& to);

  using Combine = FunctionRef<void(Lines lines, float* out, int count)>;
  void over_square(const FloatImage& from, int reach, FloatImage& to, Combine combine);

  const ImageRowOps& kernels_;
  Scheduler& scheduler_;
  Taps taps_;
  FloatImage between_;  // the result of the first of two separable passes
  std::vector<Scratch> scratch_;
  std::vector<float> values_;  // a box filter's weights, or the sample for a quantile
};

}  // namespace bokeh
