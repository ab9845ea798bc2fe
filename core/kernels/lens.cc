#include "kernels/lens.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "base/error.h"
#include "base/portable_math.h"

namespace bokeh {
namespace {

// The Gaussian that softness=1 blurs the shape with, in radii. The rim is then as wide as the disc.
constexpr double kSoftestSigma = 0.35;

// Of a look that is not round, in radii.
double reach_of(const Look& look) {
  const auto* polygon = std::get_if<Polygon>(&look.shape);
  const double sharp = polygon != nullptr
                           ? Iris(polygon->blades, polygon->roundness).reach()
                           : std::get<std::shared_ptr<const Aperture>>(look.shape)->reach();
  return sharp + Spot::kTailSigmas * (kSoftestSigma * look.softness);
}

}  // namespace

double largest_affordable(const Look& look, double aspect, double kernels) {
  if (std::holds_alternative<Kernel>(look.shape)) return std::numeric_limits<double>::infinity();
  // A cell is a double. Feathering needs a second, and shading may need a tap.
  constexpr double kMostBytes = 200e6;
  constexpr double kMostFeatherSteps = 4e9;
  const bool is_flat = look.softness == 0 && std::holds_alternative<Polygon>(look.shape);
  const double cells = 4 * reach_of(look) * reach_of(look) * aspect;  // at a radius of 1
  const double by_memory = std::sqrt(kMostBytes / (cells * kernels * (is_flat ? 8 : 24)));
  const double steps = cells * 2 * Spot::kTailSigmas * kSoftestSigma * look.softness * (1 + aspect);
  return std::floor(std::min(by_memory, std::cbrt(kMostFeatherSteps / (kernels * steps + 1e-9))));
}

void check_look(const Look& look) {
  const auto* kernel = std::get_if<Kernel>(&look.shape);
  if (kernel == nullptr || look.softness == 0) return;
  if (!kernel->softened(kSoftestSigma * look.softness * kernel->half_height_radius())
           .can_be_normalised())
    refuse("with softness=", look.softness, " this kernel's taps sum to almost nothing");
}

void Lens::set(const Look& look) {
  if (revision_ != 0 && look == look_) return;
  check_look(look);
  const double sigma = kSoftestSigma * look.softness;
  if (const auto* kernel = std::get_if<Kernel>(&look.shape)) {
    kernel_ = kernel->softened(sigma * kernel->half_height_radius());
    half_height_ = kernel_.half_height_radius();
    // A user's kernel may swell again in its stop band, which softening draws inwards.
    if (half_height_ == 0) half_height_ = kernel->half_height_radius();
    reach_ = kernel_.reach() / half_height_;
  } else {
    if (const auto* polygon = std::get_if<Polygon>(&look.shape))
      iris_ = Iris(polygon->blades, polygon->roundness);
    reach_ = reach_of(look);
  }
  look_ = look;
  constexpr double kReachOfDisc = 1.15;
  softening_ = is_round() ? std::max(1.0, reach_ / kReachOfDisc) : 1 + Spot::kTailSigmas * sigma;
  revision_ = std::max(revision_ + 1, 1U);
}

void Lens::sample(Radii radius, bool turned, Taps& taps, Coarse coarse) {
  if (is_round()) {
    sampler_.sample(kernel_, radius.scaled(1 / half_height_, 1 / half_height_), coarse,
                    in_form<SeparableTaps>(taps));
    return;
  }
  constexpr double kWithinOnePixel = 0.01;
  radius = {std::max(radius.x, kWithinOnePixel), std::max(radius.y, kWithinOnePixel)};
  const auto turn = portable_phasor(std::fmod(look_.rotation, 360) * (std::numbers::pi / 180));
  spot_.reset(radius.scaled(reach_, reach_));
  if (std::holds_alternative<Polygon>(look_.shape)) {
    iris_.draw(radius, turn, spot_);
  } else {
    std::get<std::shared_ptr<const Aperture>>(look_.shape)->draw(radius, turn, spot_);
  }
  const double sigma = kSoftestSigma * look_.softness;
  spot_.feather(radius.scaled(sigma, sigma));
  spot_.emit(turned, in_form<DirectTaps>(taps));
}

}  // namespace bokeh
