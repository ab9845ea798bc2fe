#include "map/colour_scale.h"

#include <algorithm>
#include <string_view>

namespace bokeh {
namespace {

struct KnownScale {
  const char* name;
  std::string_view hex;
};

constexpr auto kKnown = std::to_array<KnownScale>({
#include "map/colour_scales.inc"
});

constexpr int kSteps = ColourScale::kSteps;
using Colours = std::array<Rgb, kSteps>;

constexpr auto kColours = [] {
  const auto digit = [](char c) { return c <= '9' ? c - '0' : c - 'a' + 10; };
  std::array<Colours, kKnown.size()> all{};
  for (size_t scale = 0; scale < all.size(); ++scale) {
    const char* hex = kKnown[scale].hex.data();
    for (Rgb& colour : all[scale]) {
      for (float& part : colour) {
        part = static_cast<float>(16 * digit(hex[0]) + digit(hex[1])) / 255;
        hex += 2;
      }
    }
  }
  return all;
}();

// Squared distances from a scale: what compression does to an even area, and a colour that is not
// the scale's.
constexpr float kOnScale = 0.04F * 0.04F;
constexpr float kOffScale = 0.09F * 0.09F;

Rgb difference(const Rgb& p, const Rgb& q) { return {p[0] - q[0], p[1] - q[1], p[2] - q[2]}; }
float dot(const Rgb& p, const Rgb& q) { return p[0] * q[0] + p[1] * q[1] + p[2] * q[2]; }
float squared_distance(const Rgb& p, const Rgb& q) {
  return dot(difference(p, q), difference(p, q));
}

// Among every eighth step first, and then around the best of those.
int nearest_step(const Colours& scale, const Rgb& colour) {
  constexpr int kStride = 8;
  int best = 0;
  float least = squared_distance(scale[0], colour);
  const auto search = [&](int first, int end, int stride) {
    for (int i = std::max(first, 0); i < std::min(end, kSteps); i += stride) {
      const float distance = squared_distance(scale[i], colour);
      best = distance < least ? i : best;
      least = std::min(least, distance);
    }
  };
  search(kStride - 1, kSteps, kStride);
  search(best - kStride + 1, best + kStride, 1);
  return best;
}

}  // namespace

ScaleFit fit_colour_scale(std::span<const Rgb> colours) {
  constexpr float kLeastShareOnScale = 0.75F;
  const auto count = static_cast<float>(std::max<size_t>(colours.size(), 1));
  ScaleFit best;
  for (size_t i = 0; i < kColours.size(); ++i) {
    float error = 0;
    float on_scale = 0;
    for (const Rgb& colour : colours) {
      const float distance =
          squared_distance(kColours[i][nearest_step(kColours[i], colour)], colour);
      error += std::min(distance, kOffScale) / count;
      on_scale += distance < kOnScale ? 1 : 0;
      if (error >= best.error) break;
    }
    if (error < best.error)
      best = {static_cast<int>(i), error, on_scale >= kLeastShareOnScale * count};
  }
  return best;
}

const char* name_of_scale(int scale) { return kKnown[scale].name; }

void ColourScale::choose(int scale) {
  if (scale == scale_) return;
  nearest_.resize(size_t{kCells} * kCells * kCells);
  colours_ = kColours[scale];
  for (int i = 0; i < kSteps; ++i) {
    // Over several steps, as each colour is rounded, and jet stands still for a few.
    constexpr int kSpan = 4;
    const int first = std::max(i - kSpan, 0);
    const int last = std::min(i + kSpan, kSteps - 1);
    const Rgb change = difference(colours_[last], colours_[first]);
    const float factor = static_cast<float>(last - first) / dot(change, change);
    gradients_[i] = {change[0] * factor, change[1] * factor, change[2] * factor};
  }
  const auto centre = [](size_t cell) {
    return (static_cast<float>(cell % kCells) + 0.5F) / kCells;
  };
  for (size_t i = 0; i < nearest_.size(); ++i) {
    nearest_[i] = static_cast<uint8_t>(
        nearest_step(colours_, {centre(i / kCells / kCells), centre(i / kCells), centre(i)}));
  }
  scale_ = scale;
}

Port ColourScale::Reader::connect(const ColourScale& scale, Port rgb) {
  scale_ = &scale;
  return wire(2, {{rgb}});
}

void ColourScale::Reader::produce(int y, Span blocks, Row out) {
  // So that a map that is wholly off the scale still has values.
  constexpr float kLeastWeight = 1e-4F;
  constexpr float kLast = kSteps - 1;
  const ColourScale& scale = *scale_;
  const Row rgb = input(0).row(y, blocks.begin);
  for (int x = columns().begin - blocks.begin; x < columns().end - blocks.begin; ++x) {
    Rgb colour;
    int cell = 0;
    for (int c = 0; c < 3; ++c) {
      colour[c] = std::clamp(rgb[c][x], 0.0F, 1.0F);
      cell = cell * kCells + std::min(static_cast<int>(colour[c] * kCells), kCells - 1);
    }
    const auto along_from = [&](int step) {
      const float moved = dot(difference(colour, scale.colours_[step]), scale.gradients_[step]);
      return std::clamp(static_cast<float>(step) + moved, 0.0F, kLast);
    };
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is never negative
    const int step = static_cast<int>(along_from(scale.nearest_[cell]) + 0.5F);
    const float distance = squared_distance(colour, scale.colours_[step]);
    const float weight =
        std::clamp((kOffScale - distance) * (1 / (kOffScale - kOnScale)), kLeastWeight, 1.0F);
    out[0][x] = along_from(step) * (1 / kLast) * weight;
    out[1][x] = weight;
  }
}

}  // namespace bokeh
