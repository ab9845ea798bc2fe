#include "lamps/lamp_finder.h"

#include <algorithm>
#include <cmath>

#include "kernels/shapes.h"
#include "lamps/tuning.h"

namespace bokeh {
namespace {

using namespace lamp_tuning;

// Every other pixel of every other row, which for 4:2:0 is those that have a chroma sample.
bool halve_by_skipping(Picture& picture) {
  Plane& luma = picture.planes[0];
  if (picture.chroma.log2_x != 1 || picture.chroma.log2_y != 1 || luma.format.step > 2)
    return false;
  luma = luma.field(0);
  luma.width = (luma.width + 1) / 2;
  luma.format.step *= 2;
  picture.chroma = {};
  return true;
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
  const int skipped = halve_by_skipping(small.picture) ? 1 : 0;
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
