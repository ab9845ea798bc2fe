#include "lamps/lamp_finder.h"

#include <algorithm>
#include <cmath>

#include "kernels/shapes.h"
#include "lamps/tuning.h"

namespace bokeh {
namespace {

using namespace lamp_tuning;

// Keeps every other pixel of every other row, if the samples can be read that far apart.
bool skip(std::span<Plane> planes) {
  if (std::ranges::any_of(planes, [](const Plane& plane) { return plane.format.step > 2; }))
    return false;
  for (Plane& plane : planes) {
    plane = plane.field(0);
    plane.width = (plane.width + 1) / 2;
    plane.format.step *= 2;
  }
  return true;
}

// Of 4:2:0, that is at first the pixels that have a chroma sample. Returns how often it has halved.
int halve_by_skipping(Picture& picture, int most) {
  const std::span planes(picture.planes);
  if (picture.chroma.log2_x != 1 || picture.chroma.log2_y != 1 || !skip(planes.first(1))) return 0;
  picture.chroma = {};
  return most > 1 && skip(planes.first(3)) ? 2 : 1;
}

}  // namespace

void LampFinder::find(Input& input, double aspect) {
  const Picture& picture = input.picture;
  const Radii around = {kAround * picture.width() / std::sqrt(aspect),
                        kAround * picture.height() * std::sqrt(aspect)};
  const int halvings =
      std::clamp(std::ilogb(std::min(around.x, around.y) / 2), 1, Input::kMostLampHalvings);
  if (const Radii radius = around.scaled(std::ldexp(1, -halvings), std::ldexp(1, -halvings));
      radius != sampled_) {
    gaussian_.set({builtin_kernel("gauss", 1)});
    gaussian_.sample(radius, false, taps_[0].green);
    gaussian_.sample(radius.scaled(kWider, kWider), false, taps_[1].green);
    sampled_ = radius;
  }

  store_glare(input, halvings);
  lamps_.reshape(glare_.width(), glare_.height(), 1);
  lamps_.fill(scheduler_, workers_, [&](Worker& worker) {
    const auto blurred = [&](int i) {
      return worker.blur[i].connect(
          target_, worker.read[i].connect(target_, glare_, input.edge).part(0, i + 1), taps_[i]);
    };
    return worker.judge.connect(lamp_ops(target_).judge_lamps, {}, 1, {blurred(0), blurred(1)});
  });
  input.lamps = &lamps_;
  input.lamp_halvings = halvings;
  // Video can go above white, and a flat area there must keep its value.
  if (!picture.planes[0].format.is_float())
    input.light.ceiling = std::max(input.light.clipped, brightest_area());
}

void LampFinder::store_glare(const Input& input, int halvings) {
  Input small = input;
  small.picture.has_alpha = small.light.has_alpha = small.light.premultiplied = false;
  // Spots are found among all the pixels, so the lamps beside them can do with fewer.
  const int skipped = halve_by_skipping(small.picture, input.light.has_spots ? halvings - 2 : 1);
  glare_.reshape(std::ldexp(input.picture.width(), -halvings),
                 std::ldexp(input.picture.height(), -halvings), 3, 1);
  glare_.fill(scheduler_, workers_, [&](Worker& worker) {
    Port glare = worker.glare.connect(lamp_ops(target_).measure_glare,
                                      {small.light.colours, small.light.clipped}, 3,
                                      {worker.decoder.connect(target_, small)});
    for (int i = skipped; i < halvings; ++i)
      glare = worker.reduce[i].connect(target_, glare, kHalveBoth);
    return glare;
  });
}

float LampFinder::brightest_area() const {
  const Rect area = glare_.area();
  float most = 0;
  for (int y = area.rows.begin; y < area.rows.end; ++y)
    most = std::max(most, std::ranges::max(std::span(glare_.row(y, area.columns.begin)[2],
                                                     area.columns.size())));
  return most;
}

}  // namespace bokeh
