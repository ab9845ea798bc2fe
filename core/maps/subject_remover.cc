// Cuts the subject out of a downsampled depth map, inpaints the hole, and merges the result back
// into the depth map at its own size.
#include "maps/subject_remover.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "maps/extremes.h"
#include "maps/tuning.h"
#include "rows/morphology.h"

namespace bokeh {

using namespace map_tuning;

const SubjectRemover::Result& SubjectRemover::remove(const Map& matte, const Map& depth,
                                                     double map_pixel) {
  const std::array revisions = {matte.revision, depth.revision};
  if (revisions == revisions_) return result_;
  revisions_ = {};
  const double side = std::max(matte.picture.width(), matte.picture.height());
  const double margin =
      std::clamp(kMarginInMapPixels * map_pixel, kMargin * side, kWidestMargin * side);
  // Work at a reduced size at which the margin is one or two samples wide.
  const int halvings = std::clamp(std::ilogb(margin), depth.halvings, kMostHalvings);
  store_small(matte, depth, halvings);
  result_.subject = median_under_subject();

  trusted_.base().reshape(small_.width(), small_.height(), kWeightedChannels);
  trusted_.base().fill(runner_, [&](Graph& graph) {
    const Port small = read_store(graph, small_, Edge::clamp);
    const Port subject = graph.apply(&MapOps::find_subject, {}, 1, small.channel(kSmallAlpha));
    return graph.apply(&MapOps::trust_depth, {}, kWeightedChannels,
                       {.matte = dilate_by_disc(graph, subject, std::ldexp(margin, -halvings)),
                        .depth = small.channel(kSmallDepth)});
  });
  trusted_.build(runner_, std::ilogb(side) - halvings, Edge::clamp);

  result_.behind = behind_.fill(
      runner_, depth.picture.area(), MapStore::Precision::fixed_point, [&](Graph& graph) {
        const Port guess = graph.apply(&MapOps::guess_depth, {}, kDepthGuessChannels,
                                       {.around = trusted_.read_sum(graph),
                                        .own = read_store(graph, trusted_.base(), Edge::clamp)});
        return graph.apply(&MapOps::mend_depth, {}, 1,
                           {.guess = enlarge_times(graph, guess, halvings - depth.halvings),
                            .depth = read_map_as_stored(graph, depth, Edge::clamp)});
      });
  result_.behind.revision = new_revision();
  result_.behind.halvings = depth.halvings;
  revisions_ = revisions;
  return result_;
}

// Fills small_ with the matte and the depth, at the frame's size halved `halvings` times.
void SubjectRemover::store_small(const Map& matte, const Map& depth, int halvings) {
  small_.reshape(std::ldexp(matte.picture.width(), -halvings),
                 std::ldexp(matte.picture.height(), -halvings), kSmallPortraitChannels);
  small_.fill(runner_, [&](Graph& graph) {
    const Port values = read_map_as_stored(graph, depth, Edge::clamp);
    return graph.apply(&MapOps::make_small_portrait, {}, kSmallPortraitChannels,
                       {.matte = read_extremes(graph, matte, Edge::clamp, halvings),
                        .depth = reduce_times(graph, values, halvings - depth.halvings)});
  });
}

// Returns the subject's weighted median depth, from a histogram of small_, or nothing if there is
// no subject. The weight is alpha^8, so that samples on the outline, whose depth is mixed with the
// background's, count for very little.
std::optional<float> SubjectRemover::median_under_subject() {
  constexpr int kBins = 1024;
  std::array<double, kBins> weights{};
  std::array<double, kBins> sums{};
  for (int y = 0; y < small_.height(); ++y) {
    const float* alphas = small_.row(y, 0)[kSmallAlpha];
    const float* depths = small_.row(y, 0)[kSmallDepth];
    for (int x = 0; x < small_.width(); ++x) {
      if (alphas[x] < kFaintestSubject) continue;
      const double fourth = alphas[x] * alphas[x] * (alphas[x] * alphas[x]);
      const int bin = std::clamp(static_cast<int>(depths[x] * kBins), 0, kBins - 1);
      weights[bin] += fourth * fourth;
      sums[bin] += fourth * fourth * depths[x];
    }
  }
  double left = std::accumulate(weights.begin(), weights.end(), 0.0) / 2;
  for (int bin = 0; left > 0 && bin < kBins; ++bin) {
    left -= weights[bin];
    if (left <= 0) return static_cast<float>(sums[bin] / weights[bin]);
  }
  return {};
}

}  // namespace bokeh
