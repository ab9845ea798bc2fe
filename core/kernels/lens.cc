#include "kernels/lens.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/portable_math.h"

namespace bokeh {
namespace {

// The Gaussian that softness=1 blurs the shape with, in radii. The rim is then as wide as the disc.
constexpr double kSoftestSigma = 0.35;

}  // namespace

void Lens::set(const Look& look) {
  if (revision_ != 0 && look == look_) return;
  const double sigma = kSoftestSigma * look.softness;
  if (const auto* kernel = std::get_if<Kernel>(&look.shape)) {
    kernel_ = kernel->softened(sigma * kernel->half_height_radius());
    half_height_ = kernel_.half_height_radius();
    // A user's kernel may swell again in its stop band, which softening draws inwards.
    if (half_height_ == 0) half_height_ = kernel->half_height_radius();
    reach_ = kernel_.reach() / half_height_;
  } else if (const auto* polygon = std::get_if<Polygon>(&look.shape)) {
    iris_ = Iris(polygon->blades, polygon->roundness);
    reach_ = iris_.reach() + Spot::kTailSigmas * sigma;
  } else {
    reach_ =
        std::get<std::shared_ptr<const Aperture>>(look.shape)->reach() + Spot::kTailSigmas * sigma;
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
