// Small pictures of one channel, of the size that models work at, and plain loops over them.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "schedule/scheduler.h"

namespace bokeh {

class Sketch {
 public:
  // The values are undefined afterwards.
  Sketch& reshape(int width, int height) {
    width_ = width;
    height_ = height;
    values_.resize(static_cast<size_t>(width) * height);
    return *this;
  }

  bool operator==(const Sketch&) const = default;

  int width() const { return width_; }
  int height() const { return height_; }
  size_t size() const { return values_.size(); }
  float& operator[](size_t index) { return values_[index]; }
  float operator[](size_t index) const { return values_[index]; }
  float* row(int y) { return &values_[static_cast<size_t>(y) * width_]; }
  const float* row(int y) const { return &values_[static_cast<size_t>(y) * width_]; }

 private:
  int width_ = 0;
  int height_ = 0;
  std::vector<float> values_;
};

using ColourSketch = std::array<Sketch, 3>;

// From 0 at `from` to 1 at `to`.
inline float share_between(float value, float from, float to) {
  const float share = (value - from) * (1 / (to - from));
  return share < 0 ? 0 : share > 1 ? 1 : share;
}

// Each operation holds its scratch, and gives `to` the result. Edges are clamped.
class Sketcher {
 public:
  explicit Sketcher(Scheduler& scheduler) : scheduler_(scheduler), padded_(scheduler.workers()) {}

  // Gives `to` the size of `like`, and value_at(index) for each value.
  template <class ValueAt>
  Sketch& paint(Sketch& to, const Sketch& like, const ValueAt& value_at) {
    const size_t width = to.reshape(like.width(), like.height()).width();
    scheduler_.share_rows(to.height(), [&](int /*worker*/, Span rows) {
      for (size_t i = rows.begin * width; i < rows.end * width; ++i) to[i] = value_at(i);
    });
    return to;
  }

  // Stretches to the size that `to` has: bilinear upwards, and by a tent downwards.
  void resize(const Sketch& from, Sketch& to);

  // Over a square that reaches 1 or more. `to` may be `from`.
  void mean(const Sketch& from, int reach, Sketch& to);
  void greatest(const Sketch& from, int reach, Sketch& to);

  // Gives what is not known, from 0 to 1, the values around it.
  void fill(Sketch& values, const Sketch& known);

 private:
  struct Taps {
    int count = 0;  // even
    std::vector<int> firsts;
    std::vector<float> weights;

    void plan(int from, int to);
  };

  template <class MakeRow>
  void for_each_row(int height, const MakeRow& make_row);

  const float* padded(int worker, const float* row, int width, int by);
  void resize_across(const Sketch& from, Sketch& to);
  void resize_down(const Sketch& from, Sketch& to);

  template <class Combine>
  void over_square(const Sketch& from, int reach, int step, Sketch& to, const Combine& combine);

  Scheduler& scheduler_;
  Taps taps_;
  Sketch between_;
  std::vector<std::vector<float>> padded_;  // a row for each worker
};

}  // namespace bokeh
