#include <gmock/gmock.h>

#include <cmath>

#include "reference/blur.h"
#include "reference/spots.h"
#include "support/blurrer.h"
#include "support/measures.h"
#include "support/scenes.h"

namespace bokeh::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

// Of the pixels that are brighter than half of each shape's peak.
double intersection_over_union(const Frame& a, const Frame& b) {
  const double half_a = moments(a).peak / 2;
  const double half_b = moments(b).peak / 2;
  double both = 0;
  double either = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) {
      both += a.code(0, x, y) > half_a && b.code(0, x, y) > half_b ? 1 : 0;
      either += a.code(0, x, y) > half_a || b.code(0, x, y) > half_b ? 1 : 0;
    }
  }
  return both / either;
}

Frame centred(const reference::Field& spot, int side) {
  return levels(side, side, [&](int x, int y) {
    const int i = x - side / 2 + spot.width() / 2;
    const int j = y - side / 2 + spot.height() / 2;
    return i >= 0 && j >= 0 && i < spot.width() && j < spot.height() ? spot.at(i, j) : 0;
  });
}

TEST(Polygon, OverlapsTheIdealAndLightsNothingElse) {
  for (const int blades : {3, 4, 5, 6, 9, 16}) {
    for (const double radius : {16.0, 27.0, 41.0, 101.0}) {
      SCOPED_TRACE(text(blades, " blades at radius ", radius));
      const int side = 2 * static_cast<int>(2.2 * radius);
      const Frame result = blur(lit_pixel(side, side, side / 2, side / 2),
                                text("r=", radius, ":blades=", blades, ":rotation=17"));
      EXPECT_GT(intersection_over_union(
                    result, centred(reference::ideal_polygon(radius, radius, blades, 17), side)),
                0.94);

      // As for the disc: each side moved out by a quarter of the radius and 2 pixels.
      const double apothem = std::sqrt(M_PI / blades / std::tan(M_PI / blades));
      const double wider = radius + (0.25 * radius + 2) / apothem;
      const Frame allowed = centred(reference::ideal_polygon(wider, wider, blades, 17), side);
      const Moments light = moments(result);
      EXPECT_LT(largest_difference(result, result.blank(),
                                   [&](int x, int y) { return allowed.code(0, x, y) == 0; }),
                0.0003 * light.peak);
      EXPECT_NEAR(light.energy, 1, 1e-4);
      EXPECT_LT(std::hypot(light.x - side / 2.0, light.y - side / 2.0), 0.05);
    }
  }
}

TEST(Polygon, HasAntiAliasedEdgesOnEveryTarget) {
  for (const char* options :
       {"r=2.5:blades=3", "r=9:blades=6:rotation=40", "r=20:blades=5:aspect=0.5:edge=wrap"}) {
    const Frame source = noise("grayf32", 67, 35);
    const Frame expected = reference::blur(source, options);
    for (const int simd : simd_limits()) {
      EXPECT_LT(
          largest_difference(Blurrer(1, simd)(source, text(options, ":quality=exact")), expected),
          1e-3)
          << options;
    }
  }
}

TEST(Polygon, FullyRoundedLooksLikeTheDisc) {
  const Frame source = street("yuv420p", 200, 120);
  EXPECT_GT(psnr(blur(source, "r=20:blades=5:roundness=1"), blur(source, "r=20")), 48);
  EXPECT_LT(psnr(blur(source, "r=20:blades=5"), blur(source, "r=20")), 44);
}

TEST(Polygon, SoftnessFeathersIt) {
  const Frame dot = lit_pixel(160, 160, 80, 80);
  const Frame soft = blur(dot, "r=24:blades=4:softness=0.5");
  EXPECT_EQ(blur(dot, "r=24:blades=4").code(0, 100, 100), 0);
  EXPECT_NEAR(soft.code(0, 100, 100) / moments(soft).peak, 0.07, 0.05);
  EXPECT_NEAR(moments(soft).energy, 1, 1e-4);
}

TEST(Polygon, IsTurnedOverInFrontOfFocus) {
  const Frame dot = lit_pixel(128, 128, 64, 64);
  const Frame near = levels(128, 128, [](int, int) { return 1; });
  const Frame far = near.blank();
  const std::string look = "r=14:blades=3:quality=exact";
  EXPECT_LT(largest_difference(blur(dot, look + ":map=depth:focus=0", &near),
                               blur(dot, look + ":rotation=180")),
            1e-6);
  EXPECT_LT(largest_difference(blur(dot, look + ":map=depth:focus=1", &far), blur(dot, look)),
            1e-6);
}

// An F, which no flip or turn leaves as it is, in a box from -1 to 1.
bool in_letter(double x, double y) {
  return std::abs(x) < 1 && std::abs(y) < 1 &&
         (x < -0.4 || y < -0.5 || (std::abs(y - 0.1) < 0.2 && x < 0.4));
}

Frame letter(const char* format, int width, int height, Rgba ink = {1, 1, 1, 1},
             Rgba paper = {0, 0, 0, 1}) {
  return coloured(Frame(format, width, height), [&](int x, int y) {
    return in_letter((2 * x + 1.0) / width - 1, (2 * y + 1.0) / height - 1) ? ink : paper;
  });
}

Frame through(const Frame& picture, const std::string& look) {
  const OwnedShape shape = aperture_from(picture);
  Options options(look);
  options.params.shape = shape.get();
  return blur(lit_pixel(160, 160, 80, 80), options);
}

TEST(Aperture, ALitPixelBecomesThePictureTheRightWayUp) {
  const auto ideal = [](double half_width, double half_height) {
    return levels(160, 160, [&](int x, int y) {
      return in_letter((x - 80) / half_width, (y - 80) / half_height) ? 1 : 0;
    });
  };
  EXPECT_GT(intersection_over_union(through(letter("gray", 100, 100), "r=36.5"), ideal(36.5, 36.5)),
            0.94);
  EXPECT_GT(intersection_over_union(through(letter("gray", 60, 120), "r=49"), ideal(24.5, 49)),
            0.94);
  EXPECT_GT(intersection_over_union(through(letter("gray", 2400, 1200), "r=49"), ideal(49, 24.5)),
            0.94);
  EXPECT_NEAR(moments(through(letter("gray", 100, 100), "r=36.5")).energy, 1, 1e-4);
}

TEST(Aperture, TurnsClockwise) {
  const Frame upright = through(letter("gray", 100, 100), "r=30:quality=exact");
  const Frame expected =
      levels(160, 160, [&](int x, int y) { return x == 0 ? 0 : upright.code(0, y, 160 - x); });
  EXPECT_LT(largest_difference(through(letter("gray", 100, 100), "r=30:quality=exact:rotation=90"),
                               expected),
            1e-7);
}

TEST(Aperture, ColourAndAlphaReadAsGreyDoes) {
  const Frame expected = through(letter("gray", 50, 50), "r=20");
  for (const Frame& picture :
       {letter("rgb24", 50, 50, {1, 0, 0, 1}), letter("yuv420p", 50, 50), letter("gray16", 50, 50),
        letter("rgba", 50, 50, {1, 1, 1, 1}, {1, 1, 1, 0})}) {
    EXPECT_LT(largest_difference(through(picture, "r=20"), expected), 1e-7) << picture.format();
  }
}

TEST(Aperture, IsRefusedWhenBlackOrEnormous) {
  EXPECT_THAT([] { aperture_from(Frame("gray", 9, 9)); },
              ThrowsMessage<std::runtime_error>(HasSubstr("all black")));
  EXPECT_THAT([] { aperture_from(Frame("gray", 8193, 1)); },
              ThrowsMessage<std::runtime_error>(HasSubstr("at most 8192")));
}

}  // namespace
}  // namespace bokeh::test
