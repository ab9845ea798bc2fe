#include "find/sketch.h"

#include <algorithm>
#include <cmath>

namespace bokeh {
namespace {

// Folds lines into one, three at a time so that few results go through memory.
template <class LineAt, class Combine>
void fold(int reach, const LineAt& line_at, const Combine& combine, float* out, int width) {
  const float* middle = line_at(0);
  for (int k = 1; k <= reach; ++k) {
    const float* before = line_at(-k);
    const float* after = line_at(k);
    if (k == 1) {
      for (int x = 0; x < width; ++x) out[x] = combine(middle[x], combine(before[x], after[x]));
    } else {
      for (int x = 0; x < width; ++x) out[x] = combine(out[x], combine(before[x], after[x]));
    }
  }
}

template <size_t kTaps>
void add_taps(const float* line, const int* firsts, const float* weights, ptrdiff_t stride,
              float* out, int width) {
  for (int x = 0; x < width; ++x) {
    float sum = out[x];
    for (size_t k = 0; k < kTaps; ++k) sum += weights[x * stride + k] * line[firsts[x] + k];
    out[x] = sum;
  }
}

}  // namespace

void Sketcher::Taps::plan(int from, int to) {
  const double scale = static_cast<double>(from) / to;
  const double reach = std::max(scale, 1.0);
  count = 2 * static_cast<int>(std::ceil(reach));
  firsts.clear();
  weights.clear();
  for (int i = 0; i < to; ++i) {
    const double centre = (i + 0.5) * scale - 0.5;
    const int first = static_cast<int>(std::floor(centre - reach)) + 1;
    const auto tent = [&](int k) { return std::max(0.0, 1 - std::abs(k - centre) / reach); };
    double total = 0;
    for (int k = first; k < first + count; ++k) total += tent(k);
    for (int k = first; k < first + count; ++k)
      weights.push_back(static_cast<float>(tent(k) / total));
    firsts.push_back(first);
  }
}

template <class MakeRow>
void Sketcher::for_each_row(int height, const MakeRow& make_row) {
  scheduler_.share_rows(height, [&](int worker, Span rows) {
    for (int y = rows.begin; y < rows.end; ++y) make_row(y, worker);
  });
}

// Returns where the row's own first value is.
const float* Sketcher::padded(int worker, const float* row, int width, int by) {
  std::vector<float>& line = padded_[worker];
  line.resize(width + 2 * by);
  std::fill_n(std::copy_n(row, width, std::fill_n(line.begin(), by, row[0])), by, row[width - 1]);
  return &line[by];
}

// Columns are the slow part, so they are stretched where there are fewer rows.
void Sketcher::resize(const Sketch& from, Sketch& to) {
  if (from.width() == to.width() && from.height() == to.height()) {
    to = from;
  } else if (from.height() < to.height()) {
    resize_across(from, between_.reshape(to.width(), from.height()));
    resize_down(between_, to);
  } else {
    resize_down(from, between_.reshape(from.width(), to.height()));
    resize_across(between_, to);
  }
}

void Sketcher::resize_across(const Sketch& from, Sketch& to) {
  taps_.plan(from.width(), to.width());
  for_each_row(to.height(), [&](int y, int worker) {
    const float* line = padded(worker, from.row(y), from.width(), taps_.count);
    std::fill_n(to.row(y), to.width(), 0.0F);
    for (int k = 0; k < taps_.count; k += 4) {
      (k + 4 <= taps_.count ? add_taps<4> : add_taps<2>)(line + k, taps_.firsts.data(),
                                                         &taps_.weights[k], taps_.count, to.row(y),
                                                         to.width());
    }
  });
}

void Sketcher::resize_down(const Sketch& from, Sketch& to) {
  taps_.plan(from.height(), to.height());
  const int width = to.width();
  for_each_row(to.height(), [&](int y, int /*worker*/) {
    const auto line_at = [&](int k) {
      return from.row(std::clamp(taps_.firsts[y] + k, 0, from.height() - 1));
    };
    float* out = to.row(y);
    std::fill_n(out, width, 0.0F);
    for (int k = 0; k < taps_.count; k += 2) {
      const float* upper = line_at(k);
      const float* lower = line_at(k + 1);
      const float of_upper = taps_.weights[y * taps_.count + k];
      const float of_lower = taps_.weights[y * taps_.count + k + 1];
      for (int x = 0; x < width; ++x) out[x] += of_upper * upper[x] + of_lower * lower[x];
    }
  });
}

// Of every `step`th value, up to `reach` of them to each side.
template <class Combine>
void Sketcher::over_square(const Sketch& from, int reach, int step, Sketch& to,
                           const Combine& combine) {
  const int width = from.width();
  const int height = from.height();
  between_.reshape(width, height);
  for_each_row(height, [&](int y, int worker) {
    const float* line = padded(worker, from.row(y), width, reach * step);
    fold(
        reach, [&](ptrdiff_t k) { return line + k * step; }, combine, between_.row(y), width);
  });

  to.reshape(width, height);
  for_each_row(height, [&](int y, int /*worker*/) {
    const auto line_at = [&](int k) {
      return between_.row(std::clamp(y + k * step, 0, height - 1));
    };
    fold(reach, line_at, combine, to.row(y), width);
  });
}

void Sketcher::mean(const Sketch& from, int reach, Sketch& to) {
  over_square(from, reach, 1, to, [](float p, float q) { return p + q; });
  const float share = 1.0F / static_cast<float>((2 * reach + 1) * (2 * reach + 1));
  paint(to, to, [&](size_t i) { return to[i] * share; });
}

// Each step about doubles the reach.
void Sketcher::greatest(const Sketch& from, int reach, Sketch& to) {
  for (int done = 0; done < reach;) {
    const int step = std::min(reach - done, done + 1);
    over_square(done == 0 ? from : to, 1, step, to, [](float p, float q) { return p < q ? q : p; });
    done += step;
  }
}

// From a copy at half the size, which has been filled in its turn.
void Sketcher::fill(Sketch& values, const Sketch& known) {
  if (values.size() == 1) return;
  Sketch whole;
  Sketch half;
  Sketch half_known;
  resize(known, half_known.reshape((values.width() + 1) / 2, (values.height() + 1) / 2));
  resize(paint(whole, values, [&](size_t i) { return values[i] * known[i]; }),
         half.reshape(half_known.width(), half_known.height()));
  paint(half, half, [&](size_t i) { return half[i] / std::max(half_known[i], 1e-20F); });
  fill(half,
       paint(half_known, half_known, [&](size_t i) { return std::min(4 * half_known[i], 1.0F); }));
  resize(half, whole);
  paint(values, values, [&](size_t i) { return whole[i] + known[i] * (values[i] - whole[i]); });
}

}  // namespace bokeh
