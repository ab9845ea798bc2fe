#include "plot.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <vector>

#include "base/text_file.h"
#include "canvas.h"

namespace bokeh {
namespace {

constexpr int kPanelWidth = 600;
constexpr int kPanelHeight = 400;
constexpr Colour kInk = {0.1, 0.1, 0.1};
constexpr Colour kGrid = {0.88, 0.88, 0.88};
constexpr std::array<Colour, 6> kLines = {{{0, 0.45, 0.7},
                                           {0.84, 0.37, 0},
                                           {0, 0.62, 0.45},
                                           {0.8, 0.47, 0.65},
                                           {0.9, 0.62, 0},
                                           {0.34, 0.7, 0.91}}};

// NaN leaves a gap.
using Curve = std::function<double(double)>;

double round_step(double range) {
  const double decade = std::pow(10, std::floor(std::log10(range / 5)));
  return decade * (range / decade > 25 ? 5 : range / decade > 10 ? 2 : 1);
}

void chart(const Canvas& canvas, double left, double top, const std::string& title,
           const std::vector<Curve>& curves, double last_r) {
  constexpr int kWidth = kPanelWidth - 100;
  constexpr int kHeight = kPanelHeight - 80;
  constexpr int kSteps = 4 * kWidth;
  double low = 0;
  double high = 1e-12;
  for (const Curve& curve : curves) {
    for (int i = 0; i <= kSteps; ++i) {
      low = std::fmin(low, 1.05 * curve(last_r * i / kSteps));
      high = std::fmax(high, 1.05 * curve(last_r * i / kSteps));
    }
  }
  const auto x_of = [&](double r) { return left + 80 + kWidth * r / last_r; };
  const auto y_of = [&](double value) {
    return top + 40 + kHeight * (high - value) / (high - low);
  };

  const double rise = round_step(high - low);
  for (int i = static_cast<int>(std::ceil(low / rise)); i * rise <= high; ++i) {
    canvas.fill(x_of(0), std::round(y_of(i * rise)), kWidth, 1, kGrid);
    canvas.use(kInk);
    canvas.write(concat(i * rise), x_of(0) - 6, y_of(i * rise) + 5, 1);
  }
  const double run = round_step(last_r);
  for (int i = 0; i * run <= last_r; ++i) {
    canvas.fill(std::round(x_of(i * run)), y_of(high), 1, kHeight, kGrid);
    canvas.use(kInk);
    canvas.write(concat(i * run), x_of(i * run), y_of(low) + 18, 0.5);
  }
  canvas.write(title, x_of(0), top + 28);

  for (size_t k = 0; k < curves.size(); ++k) {
    canvas.use(kLines[k % kLines.size()]);
    for (int i = 0; i <= kSteps; ++i) {
      const double value = curves[k](last_r * i / kSteps);
      if (std::isnan(value)) {
        cairo_new_sub_path(canvas.pen());
      } else {
        cairo_line_to(canvas.pen(), x_of(last_r * i / kSteps), y_of(value));
      }
    }
    cairo_stroke(canvas.pen());
  }
}

// As a display shows light, since that is what makes faint rings visible.
void picture(const Canvas& canvas, double left, double top, const Kernel& kernel, double last_r) {
  constexpr int kSide = kPanelHeight - 60;
  canvas.use(kInk);
  canvas.write("A point of light, on a gamma 2.4 display", left + 80, top + 28);
  const double height = kernel.height();
  for (int y = 0; y < kSide; ++y) {
    for (int x = 0; x < kSide; ++x) {
      const double r = last_r * std::hypot(2 * x + 1 - kSide, 2 * y + 1 - kSide) / kSide;
      const double grey = std::pow(std::max(0.0, kernel.at(r) / height), 1 / 2.4);
      canvas.fill(left + 80 + x, top + 40 + y, 1, 1, {grey, grey, grey});
    }
  }
}

}  // namespace

void plot(const Kernel& kernel, const std::string& path) {
  if (!lower_case(path).ends_with(".png"))
    refuse(path, ": the plot is a PNG, so its name must end in .png");
  const Canvas canvas(2 * kPanelWidth, 2 * kPanelHeight);
  canvas.fill(0, 0, 2 * kPanelWidth, 2 * kPanelHeight, {1, 1, 1});
  cairo_set_font_size(canvas.pen(), 14);
  cairo_set_line_width(canvas.pen(), 1.5);

  const double last_r = kernel.reach() + 1.5;
  std::vector<Curve> components;
  for (const Component& c : kernel.components())
    components.emplace_back([c](double r) { return c.at(r); });
  const Curve error = [&](double r) {
    return r <= 1 ? kernel.at(r) - 1 : r >= kernel.reach() ? kernel.at(r) : std::nan("");
  };
  chart(canvas, 0, 0, "Profile against r", {[&](double r) { return kernel.at(r); }}, last_r);
  chart(canvas, kPanelWidth, 0, "Error against a disc, outside the transition", {error}, last_r);
  chart(canvas, 0, kPanelHeight, "Components", components, last_r);
  picture(canvas, kPanelWidth, kPanelHeight, kernel, last_r);
  canvas.save_png(path);
}

}  // namespace bokeh
