#include "reference/field.h"

#include "bokeh.h"

namespace bokeh::reference {
namespace {

int brought_inside(int i, int size, int edge) {
  while (i < 0 || i >= size) {
    if (edge == BOKEH_EDGE_CLAMP) i = i < 0 ? 0 : size - 1;
    if (edge == BOKEH_EDGE_WRAP) i += i < 0 ? size : -size;
    if (edge == BOKEH_EDGE_MIRROR) i = i < 0 ? -1 - i : 2 * size - 1 - i;
  }
  return i;
}

}  // namespace

double Field::beyond(int x, int y, int edge) const {
  return at(brought_inside(x, width_, edge), brought_inside(y, height_, edge));
}

Field Field::operator*(const Field& other) const {
  return {width_, height_, [&](int x, int y) { return at(x, y) * other.at(x, y); }};
}

Field convolve(const Field& field, const Field& spot, int edge) {
  const int reach_x = spot.width() / 2;
  const int reach_y = spot.height() / 2;
  const Field padded(field.width() + 2 * reach_x, field.height() + 2 * reach_y,
                     [&](int x, int y) { return field.beyond(x - reach_x, y - reach_y, edge); });
  double total = 0;
  for (int j = 0; j < spot.height(); ++j) {
    for (int i = 0; i < spot.width(); ++i) total += spot.at(i, j);
  }
  Field result(field.width(), field.height());
  for (int y = 0; y < field.height(); ++y) {
    for (int j = 0; j < spot.height(); ++j) {
      for (int i = 0; i < spot.width(); ++i) {
        const double weight = spot.at(i, j) / total;
        for (int x = 0; x < field.width(); ++x) {
          result.at(x, y) += weight * padded.at(x + 2 * reach_x - i, y + 2 * reach_y - j);
        }
      }
    }
  }
  return result;
}

}  // namespace bokeh::reference
