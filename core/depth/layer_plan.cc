#include "depth/layer_plan.h"

#include <algorithm>
#include <cmath>

#include "base/assert.h"

namespace bokeh {
namespace {

struct Spacing {
  double first_radius;
  int layers_per_doubling;           // of the radius; up to this many are evenly spaced
  std::array<double, 3> grid_radii;  // from which levels 1, 2 and 3 are used; then they double
};

// Neighbouring discs are about a rim's width apart. A pixel shared between two has a soft rim
// already, so layers can move to coarse grids sooner than the plain blur does.
Spacing spacing_for(Quality quality) {
  constexpr double kNever = 1e9;
  if (quality == Quality::exact) return {1, 8, {kNever, kNever, kNever}};
  if (quality == Quality::normal) return {1, 4, {4.5, 19, 55}};
  // Halving a picture and enlarging it again blurs it as much as this first disc.
  return {2, 2, {0, 19, 48}};
}

double radius_of(const Spacing& spacing, int layer) {
  const int per_doubling = spacing.layers_per_doubling;
  if (layer <= per_doubling) return spacing.first_radius * layer;
  return spacing.first_radius *
         std::ldexp(per_doubling + layer % per_doubling, layer / per_doubling - 1);
}

int level_for(const Spacing& spacing, double size) {
  const auto& [first, second, third] = spacing.grid_radii;
  if (size < third) return size < first ? 0 : size < second ? 1 : 2;
  return std::min(3 + std::ilogb(size / third), Grids::kMaxLevel);
}

// A tap is averaged over its pixel, which the picture's pixels were too, and a coarse grid's
// resampling softens further. Small discs would be too soft for that, so they are made smaller.
double sharpened(double radius, int level) {
  constexpr double kLargestSharpened = 4;
  constexpr double kMostShrink = 0.15;
  constexpr double kSquaredSamplesAdded = 1.2;  // to the squared radius, by resampling
  if (level == 0) return radius * (1 - kMostShrink * std::max(0.0, 1 - radius / kLargestSharpened));
  return std::sqrt(
      std::max(radius * radius - std::ldexp(kSquaredSamplesAdded, 2 * level), radius * radius / 4));
}

}  // namespace

void LayerPlan::update(Lens& lens, const Focus& focus, const BlurRequest& request, double stretch) {
  quality_ = request.quality;
  height_ = request.field.size.y;
  stretch_ = stretch;
  const Spacing spacing = spacing_for(request.quality);
  grids_ = Grids(request.radius, request.field);
  ladder_ = {.sharpest = static_cast<float>(focus.sharpest),
             .sharp_within = static_cast<float>(focus.sharp_within + 1e-6 * focus.sharpest),
             .scale = static_cast<float>(focus.scale / spacing.first_radius),
             .layers_per_doubling = static_cast<float>(spacing.layers_per_doubling),
             .least_step = static_cast<float>(1 / spacing.first_radius),
             .behind = plan_side(lens, focus, request, Side::behind),
             .in_front = plan_side(lens, focus, request, Side::in_front)};
  layers_ = {-static_cast<int>(ladder_.behind.layer), static_cast<int>(ladder_.in_front.layer) + 1};
}

LadderEnd LayerPlan::plan_side(Lens& lens, const Focus& focus, const BlurRequest& request,
                               Side side) {
  const Spacing spacing = spacing_for(request.quality);
  const double largest = side == Side::behind ? focus.behind : focus.in_front;
  const auto shape_at = [&](double radius) {
    return request.radius.scaled(radius / focus.radius, radius / focus.radius);
  };
  double radius = 0;
  double before = -1;
  int level = 0;
  int number = 0;
  // A layer within a thousandth of the largest would leave float no room between the two.
  while (radius < 0.999 * largest - 1e-3) {
    ++number;
    BOKEH_ASSERT(number <= kMaxLayer);
    before = radius;
    radius = radius_of(spacing, number);
    // Every level has a layer. The first on it stays put, and so cross-fades the two grids.
    const bool is_coarser = level_for(spacing, grids_.size_of(lens, shape_at(radius))) > level;
    level += is_coarser ? 1 : 0;
    if (!is_coarser && number > 1 && radius >= 0.999 * largest - 1e-3) radius = largest;

    Layer& layer = all_[kMaxLayer + (side == Side::behind ? -number : number)];
    const Radii shape =
        shape_at(sharpened(radius * (side == Side::behind ? 1 + stretch_ : 1 - stretch_), level));
    if (layer.radius == shape && layer.level == level && layer.lens_revision == lens.revision() &&
        layer.grids == grids_ && layer.quality == request.quality) {
      continue;
    }
    layer.lens_revision = 0;
    constexpr double kWidestAveraged = 2;
    // At level 1 the discs are so small that a moving light would shimmer without averaged taps.
    grids_.sample(lens, shape, level, side == Side::in_front, kWidestAveraged, layer.taps);
    layer = {level, std::move(layer.taps), shape, lens.revision(), grids_, request.quality};
  }
  return {static_cast<float>(number), static_cast<float>(before / spacing.first_radius),
          static_cast<float>(spacing.first_radius / (radius - before))};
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
    // Reducing and enlarging each reach one and a half coarse samples.
    const int resampling = at(layer).level > 0 ? 3 : 0;
    const Radii size = grids_.spacing(at(layer).level);
    const Footprint& footprint = footprint_of(taps(layer));
    farthest = {std::max(farthest.x, (footprint.reach_x + resampling) * static_cast<int>(size.x)),
                std::max(farthest.y, (footprint.reach_y + resampling) * static_cast<int>(size.y))};
  }
  return farthest;
}

}  // namespace bokeh
