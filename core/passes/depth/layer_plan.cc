// Computes each layer's radius and level, and samples its kernel.
#include "passes/depth/layer_plan.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"

namespace bokeh {
namespace {

using namespace depth_tuning;

// The regular radius of a layer, in pixels. With 4 layers per doubling, that is first_radius times
// 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20 and so on.
double radius_of(const Fineness& fineness, int layer) {
  const int per_doubling = fineness.layers_per_doubling;
  if (layer <= per_doubling) return fineness.first_radius * layer;
  return fineness.first_radius *
         std::ldexp(per_doubling + layer % per_doubling, layer / per_doubling - 1);
}

// The level on which a disc with the radius `size`, in pixels, is blurred.
int level_for(const Fineness& fineness, double size) {
  const auto& [first, second, third] = fineness.grid_radii;
  if (size < third) return size < first ? 0 : size < second ? 1 : 2;
  return std::min(3 + std::ilogb(size / third), Grids::kMaxLevel);
}

// Shrinks a radius to make up for the blur that sampling and resampling add at this level. On a
// coarse grid the result is at least half the radius.
double sharpened(double radius, int level, double squared_samples_added) {
  if (level == 0) return radius * (1 - kMostShrink * std::max(0.0, 1 - radius / kLargestShrunk));
  return std::sqrt(std::max(radius * radius - std::ldexp(squared_samples_added, 2 * level),
                            radius * radius / 4));
}

}  // namespace

void LayerPlan::update(Lens& lens, const Focus& focus, const BlurRequest& request,
                       const Fineness& fineness, int colour) {
  fineness_ = fineness;
  colour_ = request.fringe != 0 ? std::optional(colour) : std::nullopt;
  stretch_ = (colour - 1) * request.fringe;
  grids_ = Grids(request.radius, request.field);
  ladder_ = {.sharpest = static_cast<float>(focus.sharpest),
             .sharp_within = static_cast<float>(focus.sharp_within + 1e-6 * focus.sharpest),
             .layers_per_doubling = static_cast<float>(fineness_.layers_per_doubling),
             .least_step = static_cast<float>(1 / fineness_.first_radius),
             .behind = plan_side(lens, focus, request, Side::behind),
             .in_front = plan_side(lens, focus, request, Side::in_front)};
  layers_ = {-static_cast<int>(ladder_.behind.layer), static_cast<int>(ladder_.in_front.layer) + 1};
}

// Plans the layers of one side, from the focus outwards until they reach the side's largest radius.
LadderEnd LayerPlan::plan_side(Lens& lens, const Focus& focus, const BlurRequest& request,
                               Side side) {
  const double largest = side == Side::behind ? focus.behind : focus.in_front;
  const auto shape_at = [&](double radius) {
    return request.radius.scaled(radius / focus.radius, radius / focus.radius);
  };
  double radius = 0;
  double before = -1;
  int level = std::max(fineness_.level() - 1, 0);
  int number = 0;
  // A radius within a thousandth of the largest counts as the largest. With a further layer, the
  // step between the two would be too small for float precision.
  while (radius < 0.999 * largest - 1e-3) {
    ++number;
    BOKEH_ASSERT(number <= kMaxLayer);
    before = radius;
    radius = radius_of(fineness_, number);
    // The level rises by at most one per layer, so that every level has a layer. A level's first
    // layer keeps its regular radius even if it is the side's last, so that pixels fade to it from
    // the finer grid.
    const bool is_coarser = level_for(fineness_, grids_.size_of(lens, shape_at(radius))) > level;
    level += is_coarser ? 1 : 0;
    if (!is_coarser && number > 1 && radius >= 0.999 * largest - 1e-3) radius = largest;

    Layer& layer = all_[kMaxLayer + (side == Side::behind ? -number : number)];
    const bool has_true_size = side == Side::in_front && radius > focus.true_from;
    const Radii shape =
        shape_at(sharpened(radius * (side == Side::behind ? 1 + stretch_ : 1 - stretch_), level,
                           has_true_size ? 0 : fineness_.squared_samples_added));
    if (layer.radius == shape && layer.level == level && layer.lens_revision == lens.revision() &&
        layer.grids == grids_) {
      continue;
    }
    layer.lens_revision = 0;
    constexpr double kWidestAveraged = 2;
    // Taps are averaged over their sample on grids up to level 1. The discs there are so small that
    // a moving light would otherwise shimmer.
    grids_.sample(lens, shape, level, side == Side::in_front, kWidestAveraged, layer.taps);
    layer = {level, std::move(layer.taps), shape, lens.revision(), grids_};
  }
  const double scale = focus.scale * (side == Side::behind ? 1 : focus.front);
  return {static_cast<float>(scale / fineness_.first_radius), static_cast<float>(number),
          static_cast<float>(before / fineness_.first_radius),
          static_cast<float>(fineness_.first_radius / (radius - before))};
}

Span LayerPlan::up_to(int level) const {
  Span layers = {0, 1};
  while (layers.begin > layers_.begin && at(layers.begin - 1).level <= level) --layers.begin;
  while (layers.end < layers_.end && at(layers.end).level <= level) ++layers.end;
  return layers;
}

Span LayerPlan::coarse(Side side, int level) const {
  Span layers = side == Side::behind ? Span{layers_.begin, 0} : Span{1, layers_.end};
  while (!layers.empty() && at(layers.begin).level != level) ++layers.begin;
  while (!layers.empty() && at(layers.end - 1).level != level) --layers.end;
  return layers;
}

Reach LayerPlan::reach(Span layers) const {
  Reach farthest;
  for (int layer = layers.begin; layer < layers.end; ++layer) {
    // Downsampling and upsampling each reach one and a half coarse samples.
    const int resampling = at(layer).level > 0 ? 3 : 0;
    const Radii size = grids_.spacing(at(layer).level);
    const Footprint& footprint = footprint_of(taps(layer));
    farthest = {std::max(farthest.x, (footprint.reach_x + resampling) * static_cast<int>(size.x)),
                std::max(farthest.y, (footprint.reach_y + resampling) * static_cast<int>(size.y))};
  }
  return farthest;
}

}  // namespace bokeh
