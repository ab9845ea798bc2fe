#include "night.h"

#include <array>
#include <cmath>
#include <numbers>
#include <random>

namespace bokeh {
namespace {

// The scene is drawn in these units.
constexpr double kWidth = 1600;
constexpr double kHeight = 900;
constexpr double kHorizon = 560;
constexpr double kVanishingX = 1080;

constexpr double kSubjectDepth = 1;
constexpr std::array<Colour, 6> kBulbs = {{{1, 0.85, 0.55},
                                           {1, 0.3, 0.2},
                                           {1, 0.95, 0.85},
                                           {0.3, 1, 0.55},
                                           {1, 0.68, 0.2},
                                           {0.4, 0.65, 1}}};

// Depth is nearness, which on level ground grows evenly down the picture.
double ground_y(double depth) { return kHorizon + (kHeight - kHorizon) * depth / 0.9; }

class Night {
 public:
  Night(const Canvas& canvas, View view, double seconds)
      : canvas_(canvas), pen_(canvas.pen()), view_(view), seconds_(seconds) {}

  void draw() {
    gradient(0, kHorizon, {0.03, 0.05, 0.14}, {0.24, 0.14, 0.22}, 0);
    skyline();
    gradient(kHorizon, kHeight, {0.13, 0.1, 0.14}, {0.07, 0.07, 0.1}, 0.9);
    street();
    traffic();
    garland(90, 150, 0.15);
    garland(10, 230, 0.3);
    signpost();
  }

 private:
  // Not std::uniform_real_distribution, whose numbers differ between standard libraries.
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(random_()) / std::minstd_rand::max();
  }

  Colour seen(Colour colour, double depth) const {
    const double level = view_ == View::depth ? depth : depth == kSubjectDepth ? 1 : 0;
    return view_ == View::picture ? colour : Colour{level, level, level};
  }

  void box(double x, double y, double width, double height, Colour colour, double depth) const {
    canvas_.fill(x, y, width, height, seen(colour, depth));
  }

  void light(double x, double y, double radius, Colour colour, double depth) const {
    canvas_.use(seen(colour, depth));
    cairo_arc(pen_, x, y, radius, 0, 2 * std::numbers::pi);
    cairo_fill(pen_);
  }

  void gradient(double top, double bottom, Colour from, Colour to, double bottom_depth) const {
    cairo_pattern_t* pattern = cairo_pattern_create_linear(0, top, 0, bottom);
    const Colour first = seen(from, 0);
    const Colour last = seen(to, bottom_depth);
    cairo_pattern_add_color_stop_rgb(pattern, 0, first.red, first.green, first.blue);
    cairo_pattern_add_color_stop_rgb(pattern, 1, last.red, last.green, last.blue);
    cairo_set_source(pen_, pattern);
    cairo_pattern_destroy(pattern);
    cairo_rectangle(pen_, 0, top, kWidth, kHeight);
    cairo_fill(pen_);
  }

  void skyline() {
    for (int x = -20; x < kWidth;) {
      const int width = static_cast<int>(between(60, 130));
      const int height = static_cast<int>(between(90, 330));
      const double shade = between(0.05, 0.1);
      box(x, kHorizon - height, width, height, {shade, shade, 1.5 * shade}, 0);
      for (int down = 12; down < height - 10; down += 19) {
        for (int across = 9; across < width - 10; across += 15) {
          const double chance = between(0, 1);
          const Colour colour = chance < 0.03 ? Colour{1, 0.9, 0.7} : Colour{0.5, 0.4, 0.24};
          if (chance < 0.2) box(x + across, kHorizon - height + down, 6, 8, colour, 0);
        }
      }
      x += width + 4;
    }
  }

  void street() const {
    for (int row = 0; row < 9; ++row) {
      const double depth = 0.06 * std::pow(1.38, row);
      box(kVanishingX - 166 * depth, ground_y(depth), 12 * depth, 45 * depth, {0.55, 0.55, 0.5},
          depth);
      for (const double side : {-950.0, 620.0}) {
        const double x = kVanishingX + side * depth;
        const double height = 520 * depth;
        box(x - 4 * depth, ground_y(depth) - height, 8 * depth, height, {0.2, 0.2, 0.23}, depth);
        light(x, ground_y(depth) - height, 2.5 + 7 * depth, {1, 0.82, 0.5}, depth);
      }
    }
  }

  void traffic() const {
    for (int car = 0; car < 6; ++car) {
      const bool coming = car % 2 == 0;
      const double phase = car / 6.0 + (coming ? seconds_ : -seconds_) / 12;
      const double depth = 0.05 + 0.75 * std::pow(phase - std::floor(phase), 2);
      const double x = kVanishingX + (coming ? -520 : 240) * depth;
      for (const double side : {-55.0, 55.0}) {
        light(x + side * depth, ground_y(depth) - 40 * depth, 2.5 + 6 * depth,
              coming ? Colour{0.95, 0.97, 1} : Colour{1, 0.12, 0.08}, depth);
      }
    }
  }

  void garland(double top, double sag, double depth) const {
    constexpr int kCount = 17;
    const double sway = 6 * std::sin(1.5 * seconds_ + top);
    for (int i = 0; i < kCount; ++i) {
      const double along = (i + 0.5 + depth) / kCount;
      light(along * kWidth + sway, top + (sag + sway) * 4 * along * (1 - along), 4 + 5 * depth,
            kBulbs[i % kBulbs.size()], depth);
    }
  }

  void signpost() const {
    box(322, 330, 26, kHeight, {0.33, 0.35, 0.38}, kSubjectDepth);
    box(327, 330, 6, kHeight, {0.52, 0.54, 0.57}, kSubjectDepth);
    light(335, 322, 20, {0.62, 0.5, 0.24}, kSubjectDepth);
    sign(380, "Disc Street", {0.08, 0.36, 0.26});
    sign(490, "Gauss Lane", {0.42, 0.13, 0.12});
  }

  void sign(double top, const char* text, Colour colour) const {
    constexpr Colour kPaint = {0.78, 0.78, 0.74};
    box(135, top, 400, 92, kPaint, kSubjectDepth);
    box(141, top + 6, 388, 80, colour, kSubjectDepth);
    canvas_.use(seen(kPaint, kSubjectDepth));
    cairo_set_font_size(pen_, 58);
    canvas_.write(text, 335, top + 67, 0.5);
  }

  const Canvas& canvas_;
  cairo_t* pen_;
  View view_;
  double seconds_;
  std::minstd_rand random_{7};  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same city every time
};

}  // namespace

void draw_night(const Canvas& canvas, int width, int height, View view, double seconds) {
  cairo_identity_matrix(canvas.pen());
  cairo_scale(canvas.pen(), width / kWidth, height / kHeight);
  Night(canvas, view, seconds).draw();
}

}  // namespace bokeh
