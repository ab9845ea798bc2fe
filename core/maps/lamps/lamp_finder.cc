// Downsamples the picture's brightness, blurs it with a narrow and a wide Gaussian, and judges from
// the two results where lamps can be.
#include "maps/lamps/lamp_finder.h"

#include <algorithm>
#include <cmath>

#include "lens/shapes.h"
#include "maps/lamps/tuning.h"

namespace bokeh {
namespace {

using namespace lamp_tuning;

// Changes the views of these planes to every other pixel of every other row. Returns false, and
// changes nothing, if the samples would then be too far apart to be read.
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

// Downsamples a 4:2:0 picture for free, by skipping pixels. The first halving keeps one luma sample
// for each chroma sample. A second follows if `most` is above 1. Returns the number of halvings,
// which is 0 if the picture's layout does not allow this.
int halve_by_skipping(Picture& picture, int most) {
  const std::span planes(picture.planes);
  if (picture.chroma.log2_x != 1 || picture.chroma.log2_y != 1 || !skip(planes.first(1))) return 0;
  picture.chroma = {};
  return most > 1 && skip(planes.first(3)) ? 2 : 1;
}

}  // namespace

void LampFinder::find(Input& input, double aspect) {
  const Picture& picture = input.picture;
  const Radii around = {kNearRadius * picture.width() / std::sqrt(aspect),
                        kNearRadius * picture.height() * std::sqrt(aspect)};
  const int halvings =
      std::clamp(std::ilogb(std::min(around.x, around.y) / 2), 1, Input::kMostLampHalvings);
  if (const Radii radius = around.scaled(std::ldexp(1, -halvings), std::ldexp(1, -halvings));
      radius != sampled_) {
    gaussian_.set({builtin_kernel("gauss", 1)});
    gaussian_.sample(radius, false, taps_[0].green);
    gaussian_.sample(radius.scaled(kWideRadiusRatio, kWideRadiusRatio), false, taps_[1].green);
    sampled_ = radius;
  }

  store_glare(input, halvings);
  lamps_.reshape(glare_.width(), glare_.height(), 1);
  lamps_.fill(runner_, [&](Graph& graph) {
    const Port glare = read_store(graph, glare_, input.edge);
    return graph.apply(&LampOps::judge_lamps, {}, 1,
                       {.near = convolve(graph, glare.channel(kBrightness), taps_[0]),
                        .wide = convolve(graph, glare.part(kBrightness, 2), taps_[1])});
  });
  input.lamps = &lamps_;
  input.lamp_halvings = halvings;
  // Video levels can go above white. The ceiling must be high enough that a flat area there keeps
  // its value.
  if (!picture.planes[0].format.is_float())
    input.light.ceiling = std::max(input.light.clipped, brightest_area());
}

// Fills glare_ from the picture without its alpha, downsampled by 2 to the power `halvings`.
void LampFinder::store_glare(const Input& input, int halvings) {
  Input small = input;
  small.picture.has_alpha = small.light.has_alpha = small.light.premultiplied = false;
  // With boost=spots, the SpotFinder looks at every pixel, so this search can afford to skip more.
  const int skipped = halve_by_skipping(small.picture, input.light.has_spots ? halvings - 2 : 1);
  glare_.reshape(std::ldexp(input.picture.width(), -halvings),
                 std::ldexp(input.picture.height(), -halvings), kGlareChannels, 1);
  glare_.fill(runner_, [&](Graph& graph) {
    const Port glare =
        graph.apply(&LampOps::measure_glare, {small.light.colours, small.light.clipped},
                    kGlareChannels, decode(graph, small));
    return reduce_times(graph, glare, halvings - skipped);
  });
}

// Returns the largest kPeak in glare_, which is the mean light of the picture's brightest area.
float LampFinder::brightest_area() const {
  const Rect area = glare_.area();
  float most = 0;
  for (int y = area.rows.begin; y < area.rows.end; ++y)
    most = std::max(most, std::ranges::max(std::span(glare_.row(y, area.columns.begin)[kPeak],
                                                     area.columns.size())));
  return most;
}

}  // namespace bokeh
