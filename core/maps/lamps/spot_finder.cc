// Builds the graph that finds spots by a morphological opening.
#include "maps/lamps/spot_finder.h"

#include <algorithm>
#include <cmath>

#include "lens/shapes.h"
#include "maps/extremes.h"
#include "maps/lamps/tuning.h"
#include "rows/morphology.h"

namespace bokeh {

Store& SpotFinder::find(Input& input, double threshold) {
  using namespace lamp_tuning;
  const Picture& picture = input.picture;
  const double pixels = kSpotRadius * std::max(picture.width(), picture.height());
  const int halvings = std::clamp(std::ilogb(pixels / kLeastSpotCells), 1, input.lamp_halvings);
  // Cells are no larger than the lamp map's samples, which are small in a very wide, low picture.
  // The full radius would then span too many cells to afford, so it is capped.
  const double radius =
      std::clamp(std::ldexp(pixels, -halvings), kLeastSpotCells, 4 * kLeastSpotCells);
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
  peaks_.fill(runner_,
              [&](Graph& graph) { return read_maxima(graph, brightness, input.edge, halvings); });

  const SpotLevels levels = {static_cast<float>(threshold), input.light.clipped};
  spots_.reshape(peaks_.width(), peaks_.height(), kLampChannelsWithSpots);
  spots_.fill(runner_, [&](Graph& graph) {
    const Port peaks = read_store(graph, peaks_, input.edge);
    // The opening dilates by two cells more than it eroded. That restores a bright wall's corners,
    // and covers the cells beside the wall that upsampling will mix in, so that neither counts as a
    // spot.
    const Port opened = dilate_by_disc(graph, dilate_by_disc(graph, peaks, -radius), radius + 2);
    const Port spots = graph.apply(&LampOps::find_spots, levels, kSpotChannels,
                                   {.peaks = around(peaks, 1), .surroundings = opened});
    const Port surroundings = graph.apply(&ColourOps::to_light, input.light.of_opaque_grey(), 1,
                                          {.first = spots.channel(kSurroundings)});
    const Port lamps = read_store(graph, *input.lamps, input.edge);
    return graph.apply(&LampOps::judge_spots, levels, kLampChannelsWithSpots,
                       {.beside_spot = spots.channel(kBesideSpot),
                        .crowding = convolve(graph, spots.channel(kBusy), taps_),
                        .surroundings = surroundings,
                        .lamps = enlarge_times(graph, lamps, input.lamp_halvings - halvings)});
  });
  input.lamps = &spots_;
  input.lamp_halvings = halvings;
  return spots_;
}

}  // namespace bokeh
