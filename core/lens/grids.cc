// Converts pictures and blur radii between the levels of the resolution pyramid.
#include "lens/grids.h"

#include <algorithm>
#include <cmath>

namespace bokeh {
namespace {

// How much is subtracted from a disc's radius on a downsampled grid, in that grid's samples.
// Resampling softens the rim both inwards and outwards, but the eye mostly sees the light that is
// added outside. A slightly smaller disc therefore looks the right size, and is closer to the ideal
// one. A soft rim needs less of this correction. Shapes that are not round get none, as resampling
// already rounds off their corners.
constexpr double kCoarseShrink = 0.18;

// How often `ratio` can be halved and stay at least 1. The margin keeps a ratio of exactly 2 from
// flickering with the rounding of an animated radius.
int halvings_in(double ratio) { return std::max(0, std::ilogb(ratio * (1 + 1e-9))); }

}  // namespace

Grids::Grids(Radii radius, const Field& field)
    : field_(field),
      lead_x_(halvings_in(radius.x / radius.y)),
      lead_y_(halvings_in(radius.y / radius.x)) {}

GridStep Grids::step(int level) const {
  return {{.halved = level > lead_y_}, {.halved = level > lead_x_}};
}

Port Grids::to_level(Graph& graph, Gridded picture, int level) const {
  auto& [port, own] = picture;
  for (; port && own < level; ++own) port = reduce(graph, port, step(own + 1));
  for (; port && own > level; --own) port = enlarge(graph, port, step(own));
  return port;
}

Radii Grids::spacing(int level) const {
  return {std::ldexp(1.0, std::max(0, level - lead_y_)),
          std::ldexp(1.0, std::max(0, level - lead_x_))};
}

// Three kinds of shape count as larger, and so are downsampled sooner. A soft shape costs more, and
// loses less by downsampling. The cost of an aperture picture grows with its area, and cat's eyes
// cost twice as much.
double Grids::size_of(const Lens& lens, Radii radius) const {
  return std::ldexp(std::min(radius.x, radius.y), lead_x_ + lead_y_) * std::sqrt(lens.softening()) *
         (lens.is_picture() || lens.is_zoned() ? 1.25 : 1);
}

void Grids::sample(Lens& lens, Radii radius, int level, bool turned, double widest_averaged,
                   Taps& taps) const {
  const double shrink = lens.is_round() ? kCoarseShrink / lens.softening() : 0;
  const auto along = [&](double pixels, double size) {
    return pixels / size - (size > 1 ? shrink : 0);
  };
  const Radii size = spacing(level);
  lens.sample({along(radius.x, size.x), along(radius.y, size.y)}, turned, taps,
              {size.x > widest_averaged, size.y > widest_averaged}, field_.on_grid(size));
}

}  // namespace bokeh
