#include "support/measures.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace bokeh::test {
namespace {

template <class Visit>
void for_each_difference(const Frame& a, const Frame& b, const Region& where, const Visit& visit) {
  if (a.width() != b.width() || a.height() != b.height())
    throw std::invalid_argument("the sizes differ");
  bool any = false;
  for (const int c : a.components()) {
    const int log2_w = a.is_chroma(c) ? a.tags().log2_chroma_w : 0;
    const int log2_h = a.is_chroma(c) ? a.tags().log2_chroma_h : 0;
    for (int y = 0; y < a.height(c); ++y) {
      for (int x = 0; x < a.width(c); ++x) {
        if (where && !where(x << log2_w, y << log2_h)) continue;
        const double difference = std::abs(a.code(c, x, y) - b.code(c, x, y));
        visit(std::isnan(difference) ? HUGE_VAL : difference);
        any = true;
      }
    }
  }
  if (!any) throw std::invalid_argument("the region is empty");
}

}  // namespace

double largest_difference(const Frame& a, const Frame& b, const Region& where) {
  double largest = 0;
  for_each_difference(a, b, where,
                      [&](double difference) { largest = std::max(largest, difference); });
  return largest;
}

double detail_left(const Frame& result, const Frame& source, const Region& where) {
  double left = 0;
  double whole = 0;
  for (int y = 0; y < source.height(); ++y) {
    for (int x = 1; x < source.width(); ++x) {
      if (!where(x, y)) continue;
      left += std::abs(result.code(0, x, y) - result.code(0, x - 1, y));
      whole += std::abs(source.code(0, x, y) - source.code(0, x - 1, y));
    }
  }
  return left / whole;
}

double psnr(const Frame& a, const Frame& b, const Region& where) {
  double sum = 0;
  double count = 0;
  for_each_difference(a, b, where, [&](double difference) {
    sum += difference * difference;
    ++count;
  });
  return 20 * std::log10(a.largest_code() / std::sqrt(sum / count));
}

std::vector<int> pops(int last, double ratio, const std::function<Frame(int)>& frame_at) {
  std::vector<double> steps;
  Frame before = frame_at(0);
  for (int i = 1; i <= last; ++i) {
    Frame now = frame_at(i);
    steps.push_back(std::pow(10, -psnr(now, before) / 20));
    before = std::move(now);
  }
  std::vector<int> found;
  for (int i = 1; i + 1 < last; ++i) {
    const bool is_smooth = steps[i] < ratio * std::max(steps[i - 1], steps[i + 1]);
    if (!is_smooth) found.push_back(i + 1);
  }
  return found;
}

Moments moments(const Frame& frame, const Region& where) {
  Moments m;
  double xx = 0;
  double yy = 0;
  for (int y = 0; y < frame.height(); ++y) {
    for (int x = 0; x < frame.width(); ++x) {
      if (where && !where(x, y)) continue;
      const double light = frame.code(0, x, y);
      m.energy += light;
      m.peak = std::max(m.peak, light);
      m.x += light * x;
      m.y += light * y;
      xx += light * x * x;
      yy += light * y * y;
    }
  }
  m.x /= m.energy;
  m.y /= m.energy;
  m.radius_x = 2 * std::sqrt(std::max(0.0, xx / m.energy - m.x * m.x));
  m.radius_y = 2 * std::sqrt(std::max(0.0, yy / m.energy - m.y * m.y));
  return m;
}

double level_at(const Frame& frame, double x, double y) {
  const int left = std::clamp(static_cast<int>(x), 0, frame.width() - 2);
  const int top = std::clamp(static_cast<int>(y), 0, frame.height() - 2);
  const auto along = [&](int row) {
    return std::lerp(frame.code(0, left, row), frame.code(0, left + 1, row), x - left);
  };
  return std::lerp(along(top), along(top + 1), y - top);
}

double level_around(const Frame& frame, double x, double y, double radius) {
  constexpr int kAngles = 61;
  double sum = 0;
  for (int i = 0; i < kAngles; ++i) {
    const double angle = 2 * std::numbers::pi * i / kAngles;
    sum += level_at(frame, x + radius * std::cos(angle), y + radius * std::sin(angle));
  }
  return sum / kAngles;
}

double half_height_radius(const Frame& frame, double x, double y, double limit) {
  constexpr int kSteps = 1000;
  std::vector<double> profile(kSteps);
  for (int i = 0; i < kSteps; ++i) profile[i] = level_around(frame, x, y, limit * i / kSteps);
  const double half = *std::max_element(profile.begin(), profile.end()) / 2;
  int step = kSteps - 1;
  while (profile[step] < half) --step;
  return limit * (step + 0.5) / kSteps;
}

}  // namespace bokeh::test
