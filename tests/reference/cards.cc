#include "reference/cards.h"

#include <cmath>
#include <numbers>

namespace bokeh::reference {
namespace {

// Where a ray passes through the lens, and where in its pixel it starts.
struct Ray {
  double lens_x, lens_y, x, y;
};

// A sunflower over the lens. A pixel takes in a tent of its surroundings, a pixel and a half wide.
std::vector<Ray> rays(int count) {
  const auto in_tent = [](double share) {
    const double signed_share = 2 * std::fmod(share, 1) - 1;
    return 0.5 + 0.75 * std::copysign(1 - std::sqrt(1 - std::abs(signed_share)), signed_share);
  };
  std::vector<Ray> all;
  for (int i = 0; i < count; ++i) {
    const double distance = std::sqrt((i + 0.5) / count);
    const double angle = i * 2 * std::numbers::pi * (2 - std::numbers::phi);
    all.push_back({distance * std::cos(angle), distance * std::sin(angle),
                   in_tent(0.5 + i * 0.7548776662), in_tent(0.5 + i * 0.5698402910)});
  }
  return all;
}

const Card& card_at(const Cards& scene, double x, double y) {
  for (const Card& card : scene.cards) {
    if (card.covers(x, y)) return card;
  }
  return scene.cards.back();
}

}  // namespace

test::Frame Cards::photograph(double radius, double focus) const {
  const std::vector<Ray> all = rays(radius == 0 ? 48 : 384);
  test::Frame frame("gbrpf32", width, height);
  for (int i = 0; i < width * height; ++i) {
    const int column = i % width;
    const int row = i / width;
    Rgb sum{};
    for (const Ray& ray : all) {
      for (const Card& card : cards) {
        const double blur = radius * (card.depth - focus);
        const double x = column + ray.x + blur * ray.lens_x;
        const double y = row + ray.y + blur * ray.lens_y;
        if (!card.covers(x, y)) continue;
        const Rgb light = card.light(x, y);
        for (size_t c = 0; c < 3; ++c) sum[c] += light[c];
        break;
      }
    }
    for (int c = 0; c < 3; ++c)
      frame.set_code(c, column, row, sum[c] / static_cast<double>(all.size()));
  }
  return frame;
}

test::Frame Cards::depth_map() const {
  return test::levels(width, height,
                      [&](int x, int y) { return card_at(*this, x + 0.5, y + 0.5).depth; });
}

test::Frame Cards::matte(double least_depth) const {
  const std::vector<Ray> all = rays(48);
  return test::levels(width, height, [&](int x, int y) {
    double covered = 0;
    for (const Ray& ray : all)
      covered += card_at(*this, x + ray.x, y + ray.y).depth >= least_depth ? 1 : 0;
    return covered / static_cast<double>(all.size());
  });
}

}  // namespace bokeh::reference
