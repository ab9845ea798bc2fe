#include "portrait/subject_remover.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "portrait/portrait_ops.h"
#include "portrait/tuning.h"

namespace bokeh {

const SubjectRemover::Result& SubjectRemover::remove(const Map& matte, const Map& depth,
                                                     double map_pixel) {
  using namespace portrait_tuning;
  const std::array revisions = {matte.revision, depth.revision};
  if (revisions == revisions_) return result_;
  revisions_ = {};
  const PortraitOps& ops = portrait_ops(target_);
  const double side = std::max(matte.picture.width(), matte.picture.height());
  const double margin =
      std::clamp(kMarginInMapPixels * map_pixel, kMargin * side, kWidestMargin * side);
  // The margin is then one or two samples.
  const int halvings = std::clamp(std::ilogb(margin), depth.halvings, kMostHalvings);
  store_small(matte, depth, halvings);
  result_.subject = median_under_subject();

  trusted_.base().reshape(small_.width(), small_.height(), 2);
  trusted_.base().fill(scheduler_, workers_, [&](Worker& worker) {
    const Port small = worker.read.connect(target_, small_, Edge::clamp);
    const Port subject = worker.first.connect(ops.find_subject, {}, 1, {small.part(0, 1)});
    return worker.second.connect(
        ops.trust_depth, {}, 2,
        {worker.grow.connect(target_, subject, std::ldexp(margin, -halvings)), small.part(1, 1)});
  });
  trusted_.build(target_, scheduler_, std::ilogb(side) - halvings, Edge::clamp);

  const unsigned long long revision = result_.behind.revision + 1;
  result_.behind =
      behind_.fill(target_, scheduler_, workers_, depth.picture.area(),
                   MapStore::Precision::fixed_point, false, [&](Worker& worker) {
                     Port guess = worker.first.connect(
                         ops.guess_depth, {}, 2,
                         {trusted_.connect(worker.around),
                          worker.read.connect(target_, trusted_.base(), Edge::clamp)});
                     for (int i = depth.halvings; i < halvings; ++i)
                       guess = worker.enlarge[i].connect(target_, guess, kHalveBoth);
                     return worker.second.connect(
                         ops.mend_depth, {}, 1,
                         {guess, worker.reader.connect_as_stored(target_, depth, Edge::clamp)});
                   });
  result_.behind.revision = revision;
  result_.behind.halvings = depth.halvings;
  revisions_ = revisions;
  return result_;
}

void SubjectRemover::store_small(const Map& matte, const Map& depth, int halvings) {
  small_.reshape(std::ldexp(matte.picture.width(), -halvings),
                 std::ldexp(matte.picture.height(), -halvings), 2);
  small_.fill(scheduler_, workers_, [&](Worker& worker) {
    Port values = worker.reader.connect_as_stored(target_, depth, Edge::clamp);
    for (int i = depth.halvings; i < halvings; ++i)
      values = worker.reduce[i].connect(target_, values, kHalveBoth);
    return worker.first.connect(
        portrait_ops(target_).cover_and_depth, {}, 2,
        {worker.extremes.connect(target_, matte, Edge::clamp, halvings), values});
  });
}

// Samples on the outline show the background too, so they count for very little.
std::optional<float> SubjectRemover::median_under_subject() {
  constexpr int kBins = 1024;
  constexpr float kFaintestSubject = 0.25F;
  std::array<double, kBins> weights{};
  std::array<double, kBins> sums{};
  for (int y = 0; y < small_.height(); ++y) {
    const float* covers = small_.row(y, 0)[0];
    const float* depths = small_.row(y, 0)[1];
    for (int x = 0; x < small_.width(); ++x) {
      if (covers[x] < kFaintestSubject) continue;
      const double fourth = covers[x] * covers[x] * (covers[x] * covers[x]);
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
