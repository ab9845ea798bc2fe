#include "lamps/spot_finder.h"

#include <algorithm>
#include <cmath>

#include "kernels/shapes.h"
#include "lamps/tuning.h"

namespace bokeh {

void SpotFinder::find(Input& input, double threshold) {
  using namespace lamp_tuning;
  constexpr double kLeastRadius = 2.6;  // in cells
  const Picture& picture = input.picture;
  const double pixels = kSpotRadius * std::max(picture.width(), picture.height());
  const int halvings = std::clamp(std::ilogb(pixels / kLeastRadius), 1, input.lamp_halvings);
  // A very long, low picture has small cells, and cannot afford the whole radius.
  const double radius = std::clamp(std::ldexp(pixels, -halvings), kLeastRadius, 4 * kLeastRadius);
  if (radius != sampled_) {
    gaussian_.set({builtin_kernel("gauss", 1)});
    gaussian_.sample({kCrowdRadii * radius, kCrowdRadii * radius}, false, taps_.green);
    sampled_ = radius;
  }

  Map brightness = {picture};
  brightness.picture.has_alpha = false;
  if (input.light.is_yuv) brightness.picture.colours = 1;
  peaks_.reshape(std::ldexp(picture.width(), -halvings), std::ldexp(picture.height(), -halvings),
                 1);
  peaks_.fill(scheduler_, workers_, [&](Worker& worker) {
    return worker.extremes.connect(target_, brightness, input.edge, halvings).part(kGreatest, 1);
  });

  const LampOps& ops = lamp_ops(target_);
  const SpotLevels levels = {static_cast<float>(threshold), input.light.clipped};
  const LightParams grey = input.light.of_opaque_grey();
  spots_.reshape(peaks_.width(), peaks_.height(), 3);
  spots_.fill(scheduler_, workers_, [&](Worker& worker) {
    const Port peaks = worker.read[0].connect(target_, peaks_, input.edge);
    // Two cells more cover a wall's corners, and the cells beside it that enlarging takes in.
    const Port floor = worker.opening[1].connect(
        target_, worker.opening[0].connect(target_, peaks, -radius), radius + 2);
    const Port spots = worker.find.connect(ops.find_spots, levels, 3, around(peaks, 1), {floor});
    Port lamps = worker.read[1].connect(target_, *input.lamps, input.edge);
    for (int i = halvings; i < input.lamp_halvings; ++i)
      lamps = worker.enlarge[i].connect(target_, lamps, kHalveBoth);
    return worker.judge.connect(
        ops.judge_spots, levels, 3, {spots},
        {worker.crowd.connect(target_, spots.part(1, 1), taps_)},
        {worker.to_light.connect(colour_ops(target_).to_light, grey, 1, {spots.part(2, 1)})},
        {lamps});
  });
  input.lamps = &spots_;
  input.lamp_halvings = halvings;
}

}  // namespace bokeh
