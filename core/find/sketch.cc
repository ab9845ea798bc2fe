#include "find/sketch.h"

#include <algorithm>
#include <cmath>

namespace bokeh {

void Sketcher::Taps::plan(int from, int to) {
  const double scale = static_cast<double>(from) / to;
  const double reach = std::max(scale, 1.0);
  count = from == to ? 1 : static_cast<int>(std::ceil(2 * reach));
  indices.clear();
  weights.clear();
  for (int i = 0; i < to; ++i) {
    const double centre = (i + 0.5) * scale - 0.5;
    const int first = static_cast<int>(std::floor(centre - reach)) + 1;
    const auto tent = [&](int k) { return std::max(0.0, 1 - std::abs(k - centre) / reach); };
    double total = 0;
    for (int k = first; k < first + count; ++k) total += tent(k);
    for (int k = first; k < first + count; ++k) {
      indices.push_back(std::clamp(k, 0, from - 1));
      weights.push_back(static_cast<float>(tent(k) / total));
    }
  }
}

void Sketcher::resize(const Sketch& from, Sketch& to) {
  if (from.width() == to.width() && from.height() == to.height()) {
    to = from;
    return;
  }
  across_.plan(from.width(), to.width());
  down_.plan(from.height(), to.height());
  float* line = between_.reshape(from.width(), 1).row(0);
  for (int y = 0; y < to.height(); ++y) {
    std::fill_n(line, from.width(), 0.0F);
    for (int k = y * down_.count; k < (y + 1) * down_.count; ++k) {
      const float* source = from.row(down_.indices[k]);
      const float weight = down_.weights[k];
      for (int x = 0; x < from.width(); ++x) line[x] += weight * source[x];
    }
    float* out = to.row(y);
    for (int x = 0; x < to.width(); ++x) {
      float sum = 0;
      for (int k = x * across_.count; k < (x + 1) * across_.count; ++k)
        sum += across_.weights[k] * line[across_.indices[k]];
      out[x] = sum;
    }
  }
}

template <class Combine>
void Sketcher::over_square(const Sketch& from, int reach, Sketch& to, const Combine& combine) {
  const int width = from.width();
  const int height = from.height();
  const auto gather = [&](float* out, const auto& line_at) {
    std::copy_n(line_at(-reach), width, out);
    for (int k = 1 - reach; k <= reach; ++k) {
      const float* line = line_at(k);
      for (int x = 0; x < width; ++x) out[x] = combine(out[x], line[x]);
    }
  };
  between_.reshape(width, height);
  for (int y = 0; y < height; ++y) {
    padded_.assign(reach, from.row(y)[0]);
    padded_.insert(padded_.end(), from.row(y), from.row(y) + width);
    padded_.insert(padded_.end(), reach, from.row(y)[width - 1]);
    gather(between_.row(y), [&](int k) { return &padded_[reach + k]; });
  }
  to.reshape(width, height);
  for (int y = 0; y < height; ++y)
    gather(to.row(y), [&](int k) { return between_.row(std::clamp(y + k, 0, height - 1)); });
}

void Sketcher::mean(const Sketch& from, int reach, Sketch& to) {
  over_square(from, reach, to, [](float p, float q) { return p + q; });
  const float share = 1.0F / static_cast<float>((2 * reach + 1) * (2 * reach + 1));
  to.paint(to, [&](size_t i) { return to[i] * share; });
}

void Sketcher::greatest(const Sketch& from, int reach, Sketch& to) {
  over_square(from, reach, to, [](float p, float q) { return p < q ? q : p; });
}

// From a copy at half the size, which has been filled in its turn.
void Sketcher::fill(Sketch& values, const Sketch& known) {
  if (values.size() == 1) return;
  Sketch whole;
  Sketch half;
  Sketch half_known;
  resize(known, half_known.reshape((values.width() + 1) / 2, (values.height() + 1) / 2));
  resize(whole.paint(values, [&](size_t i) { return values[i] * known[i]; }),
         half.reshape(half_known.width(), half_known.height()));
  half.paint(half, [&](size_t i) { return half[i] / std::max(half_known[i], 1e-20F); });
  fill(half,
       half_known.paint(half_known, [&](size_t i) { return std::min(4 * half_known[i], 1.0F); }));
  resize(half, whole);
  values.paint(values, [&](size_t i) { return whole[i] + known[i] * (values[i] - whole[i]); });
}

}  // namespace bokeh
