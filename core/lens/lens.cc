// Chooses how each kind of shape is sampled into taps, and estimates what a large one costs.
#include "lens/lens.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/error.h"
#include "base/portable_math.h"

namespace bokeh {
namespace {

// The standard deviation of the Gaussian that feathers the shape at softness=1, in radii. The rim
// is then as wide as the disc.
constexpr double kSoftestSigma = 0.35;

Kernel softened(const Kernel& kernel, double softness) {
  return kernel.softened(kSoftestSigma * softness * kernel.half_height_radius());
}

// How far a look's light extends from its centre, including the feathering, in radii.
double reach_of(const Look& look) {
  if (const auto* kernel = std::get_if<Kernel>(&look.shape))
    return softened(*kernel, look.softness).reach() / kernel->half_height_radius();
  const auto* polygon = std::get_if<Polygon>(&look.shape);
  const double sharp = polygon != nullptr
                           ? Iris(polygon->blades, polygon->roundness).reach()
                           : std::get<std::shared_ptr<const Aperture>>(look.shape)->reach();
  return sharp + Spot::kTailSigmas * (kSoftestSigma * look.softness);
}

// Fills `profile` with the kernel's radial profile from r = 0 to its reach, scaled to 0 to 1. The
// ripple near 0 and near 1 is clipped off, because DirectTaps are cheap only where a shape is flat.
void tabulate(const Kernel& kernel, std::span<double> profile) {
  // Roughly how near to 0, and how near to the peak, a value is clipped, as fractions of the peak.
  constexpr double kRippleOutside = 0.004;
  constexpr double kRippleInside = 0.06;
  const double height = kernel.height();
  for (size_t i = 0; i < profile.size(); ++i) {
    const double share = kernel.at(kernel.reach() * static_cast<double>(i) /
                                   static_cast<double>(profile.size() - 1)) /
                         height;
    profile[i] = std::clamp((share - kRippleOutside) / (1 - kRippleInside), 0.0, 1.0);
  }
  profile.back() = 0;
}

}  // namespace

double largest_affordable(const Look& look, double aspect, Workload load) {
  // The taps of all depth layers on both sides of the focus, as a multiple of the largest layer's.
  constexpr double kTapsOfAllLayers = 6;
  const double colours = load.has_fringe ? 3 : 1;
  const double kernels = (load.has_layers ? kTapsOfAllLayers : 1) * colours;
  // Even the smallest frame has a border of the kernel's reach on each side of every row. These
  // limit the bytes of scratch memory for that border, and the multiply-adds for one such row.
  constexpr double kMostScratch = 600e6;
  constexpr double kMostBorderSteps = 1.5e9;
  const double reach = reach_of(look);
  // Costs are worked out for a radius of 1. They grow with its square or cube, so the largest
  // radius is that root of a limit over a cost. `cells` is the area of the shape's bounding box.
  const double cells = 4 * reach * reach * aspect;
  const double border = 2 * reach * aspect;
  if (const auto* kernel = std::get_if<Kernel>(&look.shape);
      kernel != nullptr && look.catseye == 0) {
    const double scratch = 3 * border * border + 12 * cells;
    const double steps =
        2 * static_cast<double>(kernel->components().size()) * reach * (1 + aspect) * border;
    // Limits the kernel's area with depth layers. They are cut from a border that must be decoded
    // and split at its depth edges, once for each colour.
    constexpr double kMostLayeredCells = 1.6e6;
    const double layered = load.has_layers ? kMostLayeredCells / (cells * colours) : kMostScratch;
    return std::floor(
        std::sqrt(std::min({kMostScratch / scratch, kMostBorderSteps / steps, layered})));
  }

  // Other shapes are rasterised into a Spot, at 8 bytes (a double) a cell. Feathering needs a
  // second double, and a shape that is not flat may need an 8-byte tap for each cell. These limit
  // that memory, and the multiply-adds of feathering.
  constexpr double kMostBytes = 200e6;
  constexpr double kMostFeatherSteps = 4e9;
  const bool is_flat = look.softness == 0 && std::holds_alternative<Polygon>(look.shape);
  const double bytes = cells * kernels * (is_flat ? 8 : 24) * Barrel::spots_for(look.catseye);
  const double largest = std::sqrt(kMostBytes / bytes);
  if (look.softness == 0) return std::floor(largest);
  const double feather =
      cells * 2 * Spot::kTailSigmas * kSoftestSigma * look.softness * (1 + aspect);
  const double soft_steps = cells * std::min(1.0, 2 * look.softness) * border;
  return std::floor(std::min(
      largest,
      std::cbrt(std::min(kMostFeatherSteps / feather, kMostBorderSteps / soft_steps) / kernels)));
}

void check_look(const Look& look) {
  const auto* kernel = std::get_if<Kernel>(&look.shape);
  if (kernel == nullptr || look.softness == 0) return;
  if (!softened(*kernel, look.softness).can_be_normalised())
    refuse("with softness=", look.softness, " this kernel's taps sum to almost nothing");
}

void Lens::set(const Look& look) {
  if (revision_ != 0 && look == look_) return;
  check_look(look);
  const double sigma = kSoftestSigma * look.softness;
  if (const auto* kernel = std::get_if<Kernel>(&look.shape)) {
    kernel_ = softened(*kernel, look.softness);
    half_height_ = kernel_.half_height_radius();
    // A user's kernel may rise again beyond its reach. Softening spreads that inwards, and can
    // leave no half-height radius, so fall back on that of the unsoftened kernel.
    if (half_height_ == 0) half_height_ = kernel->half_height_radius();
    reach_ = kernel_.reach() / half_height_;
    if (look.catseye > 0) tabulate(kernel_, profile_);
  } else {
    if (const auto* polygon = std::get_if<Polygon>(&look.shape))
      iris_ = Iris(polygon->blades, polygon->roundness);
    reach_ = reach_of(look);
  }
  look_ = look;
  // A round shape that extends up to this many radii counts as having a sharp rim.
  constexpr double kReachOfDisc = 1.15;
  softening_ = is_round() ? std::max(1.0, reach_ / kReachOfDisc) : 1 + Spot::kTailSigmas * sigma;
  revision_ = std::max(revision_ + 1, 1U);
}

void Lens::sample(Radii radius, bool turned, Taps& taps, Coarse coarse, const Field& field) {
  if (is_round() && !is_zoned()) {
    sampler_.sample(kernel_, radius.scaled(1 / half_height_, 1 / half_height_), coarse,
                    in_form<SeparableTaps>(taps));
    return;
  }
  // Avoids dividing by a radius of 0. A shape this small lies within one sample.
  constexpr double kMinRadius = 0.01;
  radius = {std::max(radius.x, kMinRadius), std::max(radius.y, kMinRadius)};
  const auto turn = portable_phasor(std::fmod(look_.rotation, 360) * (std::numbers::pi / 180));
  spot_.reset(radius.scaled(reach_, reach_));
  if (is_round()) {
    draw_round(radius);
  } else if (std::holds_alternative<Polygon>(look_.shape)) {
    iris_.draw(radius, turn, spot_);
  } else {
    std::get<std::shared_ptr<const Aperture>>(look_.shape)->draw(radius, turn, spot_);
  }
  const double sigma = is_round() ? 0 : kSoftestSigma * look_.softness;
  spot_.feather(radius.scaled(sigma, sigma));
  if (is_zoned()) {
    barrel_.sample(spot_, radius, reach_, look_.catseye, field, turned, in_form<ZonedTaps>(taps));
  } else {
    spot_.emit(turned, in_form<DirectTaps>(taps));
  }
}

// Rasterises a round shape into spot_ from profile_, with 3x3 supersampling. The cells are not
// normalised.
void Lens::draw_round(Radii radius) {
  constexpr std::array kOffsets = {-1.0 / 3, 0.0, 1.0 / 3};
  const double per_radius = static_cast<double>(profile_.size() - 1) / reach_;
  for (int y = 0; y <= spot_.reach_y(); ++y) {
    for (int x = 0; x <= spot_.reach_x(); ++x) {
      double sum = 0;
      for (size_t i = 0; i < 9; ++i) {
        const double u = (x + kOffsets[i % 3]) / radius.x;
        const double v = (y + kOffsets[i / 3]) / radius.y;
        const double place = std::min(std::sqrt(u * u + v * v), reach_) * per_radius;
        const size_t below = std::min(static_cast<size_t>(place), profile_.size() - 2);
        sum += profile_[below] +
               (place - static_cast<double>(below)) * (profile_[below + 1] - profile_[below]);
      }
      spot_.at(x, y) = spot_.at(-x, y) = spot_.at(x, -y) = spot_.at(-x, -y) = sum;
    }
  }
}

}  // namespace bokeh
