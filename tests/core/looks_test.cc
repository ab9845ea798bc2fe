// Lamps, fringes, cat's eyes, log footage and panoramas.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "reference/light.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

constexpr int kWidth = 320;
constexpr int kHeight = 180;

Frame drawn(const char* format, const std::function<Rgba(int, int)>& colour_at, int scale = 1) {
  return coloured(Frame(format, scale * kWidth, scale * kHeight),
                  [&](int x, int y) { return colour_at(x / scale, y / scale); });
}

Frame lamp_of(Rgba colour, int scale = 1) {
  return drawn(
      "gbrp16",
      [&](int x, int y) {
        return std::hypot(x - 160, y - 90) < 3 ? colour : Rgba{0.05, 0.05, 0.05};
      },
      scale);
}

// How many times as much red light its disc has as without a boost.
double raised(const Frame& source, int scale = 1) {
  const auto light = [&](const char* options) {
    constexpr int kSrgb = 13;
    return reference::linear_of(
        blur(source, text("r=", 20 * scale, options)).code(0, 170 * scale, 90 * scale) / 65535,
        kSrgb);
  };
  return light(":boost=lamps") / light(":highlight=0");
}

TEST(Lamps, AreRaisedInAnyColourAndAlikeAtAnySize) {
  const double white = raised(lamp_of({1, 1, 1}));
  EXPECT_GT(white, 8);
  EXPECT_GT(raised(lamp_of({1, 0.1, 0.1})), 4);
  EXPECT_NEAR(raised(lamp_of({1, 1, 1}, 3), 3) / white, 1, 0.05);
}

TEST(Lamps, DoNotFlickerAtTheClippingPoint) {
  EXPECT_NEAR(raised(lamp_of({254 / 255.0, 254 / 255.0, 254 / 255.0})) / raised(lamp_of({1, 1, 1})),
              1, 0.03);
}

TEST(Lamps, ASkyIsNoneAndFlatAreasKeepTheirValue) {
  const Frame skyline = drawn("gbrp", [](int x, int y) {
    return y < 90 + x % 40 ? Rgba{1, 1, 1} : Rgba{0.4, 0.4, 0.4};
  });
  EXPECT_GT(psnr(blur(skyline, "r=12:boost=lamps"), blur(skyline, "r=12:highlight=0")), 45);
  for (const Rgba colour :
       {Rgba{1, 1, 1}, Rgba{1, 0, 0}, Rgba{1.06, 1.06, 1.06}, Rgba{0.9, 0.8, 0.3}}) {
    const Frame field = flat("yuv420p", 96, 64, colour);
    for (const char* options : {"r=6:boost=lamps", "r=24:boost=lamps"})
      EXPECT_LE(largest_difference(blur(field, options), field), 1) << colour[2];
  }
}

Frame point_of_light(int x, int y) {
  return drawn("gbrpf32", [&](int i, int j) { return i == x && j == y ? Rgba{1, 1, 1} : Rgba{}; });
}

Moments disc_in(const Frame& frame, int colour) {
  return moments(levels(kWidth, kHeight, [&](int x, int y) { return frame.code(colour, x, y); }));
}

TEST(Fringe, SwapsItsColoursAcrossThePlaneOfFocus) {
  const Frame far = levels(8, 8, [](int, int) { return 0; });
  const Frame near = levels(8, 8, [](int, int) { return 1; });
  const auto expect_red_at = [](const char* options, const Frame& map, double red) {
    const Frame result =
        blur(point_of_light(160, 90), text("r=16:fringe=0.1:quality=exact", options), &map);
    const double green = disc_in(result, 1).radius_x;
    EXPECT_NEAR(disc_in(result, 0).radius_x / green, red, 0.01) << options;
    EXPECT_NEAR(disc_in(result, 2).radius_x / green, 2 - red, 0.01) << options;
  };
  expect_red_at("", far, 0.9);
  expect_red_at(":map=matte", far, 0.9);
  expect_red_at(":map=depth", far, 0.9);
  expect_red_at(":map=depth:focus=0", near, 1.1);
}

TEST(Looks, LeaveAFlatFieldFlatAndASubjectAsItIs) {
  const Frame field = flat("gbrp", kWidth, kHeight, {0.6, 0.5, 0.3, 1});
  const Frame source = street("yuv420p", kWidth, kHeight);
  const Frame subject = oval(kWidth, kHeight);
  for (const char* map : {"map=matte", "map=depth"}) {
    for (const char* look : {":r=9:fringe=0.25", ":r=24:catseye=1.5", ":r=24:boost=lamps:grain=2"})
      EXPECT_LE(largest_difference(blur(field, text(map, look), &subject), field), 1)
          << map << look;
    const Frame result = blur(
        source, text(map, ":r=24:fringe=0.1:catseye=1:boost=lamps:grain=1:dither=1"), &subject);
    EXPECT_EQ(largest_difference(result, source,
                                 [](int x, int y) { return std::hypot(x - 160, y - 90) < 55; }),
              0)
        << map;
  }
}

// Of two unit discs whose centres are this far apart, over one's.
double overlap(double apart) {
  return (2 * std::acos(apart / 2) - apart / 2 * std::sqrt(4 - apart * apart)) / std::numbers::pi;
}

TEST(CatsEye, ClosesSmoothlyTowardsTheCornersAndKeepsTheLight) {
  const Frame far = levels(8, 8, [](int, int) { return 0; });
  for (const char* options : {"", ":map=depth:quality=exact"}) {
    Blurrer blurrer;
    const auto disc_at = [&](double out) {
      const Frame point =
          point_of_light(160 + static_cast<int>(160 * out), 90 + static_cast<int>(90 * out));
      return moments(blurrer(point, text("r=12:catseye=1", options), &far));
    };
    const double whole = disc_at(0).peak;
    for (int tenth = 0; tenth <= 8; ++tenth) {
      const Moments disc = disc_at(tenth / 10.0);
      EXPECT_NEAR(disc.energy, 1, 0.07) << tenth << options;
      EXPECT_NEAR(whole / disc.peak, overlap(tenth / 10.0), 0.08) << tenth << options;
    }
  }
}

double slog3(double x) {
  return x < 0.01125 ? (95 + x * (171.2102946929 - 95) / 0.01125) / 1023
                     : (420 + 261.5 * std::log10((x + 0.01) / 0.19)) / 1023;
}
double vlog(double x) {
  return x < 0.01 ? 5.6 * x + 0.125 : 0.241514 * std::log10(x + 0.00873) + 0.598206;
}
double logc3(double x) {
  return x < 0.010591 ? 5.367655 * x + 0.092809
                      : 0.247190 * std::log10(5.555556 * x + 0.052272) + 0.385537;
}
double applelog(double x) {
  return x < 0.01 ? 47.28711236 * std::pow(x + 0.05641088, 2)
                  : 0.08550479 * std::log2(x + 0.00964052) + 0.69336945;
}

TEST(LogFootage, IsBlurredAsSceneLight) {
  struct Curve {
    const char* name;
    double (*signal_of)(double);
    bool follows_range;
  };
  const Frame light = levels(96, 64, [](int x, int y) {
    return std::hypot(x - 48, y - 32) < 3 ? 11 : x * 0.0005 - 0.005;
  });
  const Frame blurred = blur(light, "r=12:quality=exact");
  for (const Curve curve : {Curve{"slog3", slog3, false},
                            {"vlog", vlog, false},
                            {"logc3", logc3, true},
                            {"applelog", applelog, true}}) {
    const auto coded = [&](const Frame& linear) {
      Frame frame("gray16", 96, 64);
      frame.tags().range = BOKEH_RANGE_LIMITED;
      return frame.paint([&](int, int x, int y) {
        const double signal = curve.signal_of(linear.code(0, x, y));
        return curve.follows_range ? 256 * (16 + 219 * signal) : 65535 * signal;
      });
    };
    EXPECT_LE(
        largest_difference(blur(coded(light), text("r=12:quality=exact:transfer=", curve.name)),
                           coded(blurred)),
        4)
        << curve.name;
  }
}

TEST(Panorama, WrapsAtTheSidesAndMirrorsAtThePoles) {
  const Frame source = street("gbrp", 192, 192);
  for (const int radius : {9, 60}) {
    const auto with = [&](const char* edge) {
      return blur(source, text("r=", radius, ":edge=", edge));
    };
    const auto is_central = [](int at) { return std::abs(at - 96) < 6; };
    EXPECT_EQ(largest_difference(with("panorama"), with("wrap"),
                                 [&](int, int y) { return is_central(y); }),
              0);
    EXPECT_EQ(largest_difference(with("panorama"), with("mirror"),
                                 [&](int x, int) { return is_central(x); }),
              0);
  }
}

}  // namespace
}  // namespace bokeh::test
