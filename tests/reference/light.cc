#include "reference/light.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "reference/signal.h"

namespace bokeh::reference {
namespace {

enum Transfer {
  kBt709 = 1,
  kGamma22 = 4,
  kGamma28 = 5,
  kLinear = 8,
  kSrgb = 13,
  kPq = 16,
  kHlg = 18
};

constexpr double kM1 = 0.1593017578125;
constexpr double kM2 = 78.84375;
constexpr double kC1 = 0.8359375;
constexpr double kC2 = 18.8515625;
constexpr double kC3 = 18.6875;
constexpr double kHlgA = 0.17883277;
constexpr double kHlgB = 0.28466892;
constexpr double kHlgC = 0.55991073;

double gamma_of(int transfer) {
  return transfer == kGamma22 ? 2.2 : transfer == kGamma28 ? 2.8 : 2.4;
}

using Colour = std::array<double, 3>;

Colour times(Colour colour, double factor) {
  for (double& channel : colour) channel *= factor;
  return colour;
}

// A pixel's colours, from signal to the light that is blurred and back.
class Curve {
 public:
  Curve(const bokeh_image& tags, const bokeh_params& params) : transfer_(tags.transfer) {
    constexpr std::array kOfOption = {kBt709, kSrgb, kLinear, kPq, kHlg};
    if (params.transfer != BOKEH_TRANSFER_AUTO) {
      transfer_ = kOfOption.at(params.transfer - 1);
    } else if (transfer_ == BOKEH_H273_UNSPECIFIED) {
      transfer_ = tags.depth == 32                                  ? kLinear
                  : tags.model == BOKEH_MODEL_YUV && tags.jpeg == 0 ? kBt709
                                                                    : kSrgb;
    }
    const bool is_sdr =
        tags.depth != 32 && transfer_ != kLinear && transfer_ != kPq && transfer_ != kHlg;
    boost_ = std::exp2(params.highlight >= 0 ? params.highlight : is_sdr ? 3 : 0) - 1;
    knee_ = displayed({params.threshold, params.threshold, params.threshold})[0];
  }

  Colour forward(Colour signal) const {
    const Colour light = displayed(signal);
    const double most = *std::max_element(light.begin(), light.end());
    if (most <= knee_) return light;
    return times(light, 1 + boost_ * std::pow((most - knee_) / (1 - knee_), 2) / most);
  }

  Colour backward(Colour light) const {
    const double most = *std::max_element(light.begin(), light.end());
    if (most > knee_ && boost_ > 0) {
      const double a = boost_ / std::pow(1 - knee_, 2);
      light = times(light, (knee_ + (std::sqrt(1 + 4 * a * (most - knee_)) - 1) / (2 * a)) / most);
    }
    light = with_system_gamma(light, 1 / 1.2);
    for (double& channel : light) channel = signal_of(channel, transfer_);
    return light;
  }

 private:
  Colour displayed(Colour signal) const {
    for (double& channel : signal) channel = linear_of(channel, transfer_);
    return with_system_gamma(signal, 1.2);
  }

  Colour with_system_gamma(Colour light, double gamma) const {
    const double luminance = 0.2627 * light[0] + 0.678 * light[1] + 0.0593 * light[2];
    return transfer_ == kHlg && luminance > 0 ? times(light, std::pow(luminance, gamma - 1))
                                              : light;
  }

  int transfer_;
  double boost_ = 0;
  double knee_ = 0;
};

// Applies `change` to each pixel's colours and alpha. Grey is taken as three equal colours.
template <class Change>
std::vector<Field> each_pixel(std::vector<Field> planes, const Change& change) {
  const size_t colours = planes.size() - 1;
  for (int y = 0; y < planes[0].height(); ++y) {
    for (int x = 0; x < planes[0].width(); ++x) {
      Colour colour;
      for (size_t c = 0; c < 3; ++c) colour[c] = planes[c % colours].at(x, y);
      colour = change(colour, planes.back().at(x, y));
      for (size_t c = 0; c < colours; ++c) planes[c].at(x, y) = colour[c];
    }
  }
  return planes;
}

Colour over_alpha(Colour colour, double alpha) { return times(colour, alpha > 0 ? 1 / alpha : 0); }

}  // namespace

double linear_of(double signal, int transfer) {
  if (transfer == kLinear) return signal;
  signal = std::max(signal, 0.0);
  if (transfer == kSrgb)
    return signal < 0.04045 ? signal / 12.92 : std::pow((signal + 0.055) / 1.055, 2.4);
  if (transfer == kHlg) {
    return signal <= 0.5 ? signal * signal / 3 : (std::exp((signal - kHlgC) / kHlgA) + kHlgB) / 12;
  }
  if (transfer != kPq) return std::pow(signal, gamma_of(transfer));
  const double root = std::pow(std::min(signal, 1.0), 1 / kM2);
  return std::pow(std::max(root - kC1, 0.0) / (kC2 - kC3 * root), 1 / kM1);
}

double signal_of(double light, int transfer) {
  if (transfer == kLinear) return light;
  light = std::max(light, 0.0);
  if (transfer == kSrgb)
    return light < 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
  if (transfer == kHlg) {
    return light <= 1.0 / 12 ? std::sqrt(3 * light) : kHlgA * std::log(12 * light - kHlgB) + kHlgC;
  }
  if (transfer != kPq) return std::pow(light, 1 / gamma_of(transfer));
  return std::pow((kC1 + kC2 * std::pow(light, kM1)) / (1 + kC3 * std::pow(light, kM1)), kM2);
}

Light to_light(const test::Frame& frame, const bokeh_params& params) {
  const Curve curve(frame.tags(), params);
  const bool premultiplied = frame.tags().alpha == BOKEH_ALPHA_PREMULTIPLIED;
  return each_pixel(read_signal(frame, params.edge), [&](Colour colour, double alpha) {
    return times(curve.forward(premultiplied ? over_alpha(colour, alpha) : colour), alpha);
  });
}

test::Frame to_frame(const Light& light, const test::Frame& like, const bokeh_params& params) {
  const Curve curve(like.tags(), params);
  const bool premultiplied = like.tags().alpha == BOKEH_ALPHA_PREMULTIPLIED;
  const auto encode = [&](Colour colour, double alpha) {
    return times(curve.backward(over_alpha(colour, alpha)), premultiplied ? alpha : 1);
  };
  return write_signal(each_pixel(light, encode), like, params.edge);
}

}  // namespace bokeh::reference
