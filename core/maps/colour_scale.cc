// Recognises which known colour scale a depth map was drawn in, and inverts that scale.
#include "maps/colour_scale.h"

#include <algorithm>
#include <string_view>

#include "maps/map_ops.h"
#include "maps/tuning.h"

namespace bokeh {
namespace {

using namespace map_tuning;

struct KnownScale {
  const char* name;
  std::string_view hex;
};

constexpr auto kKnown = std::to_array<KnownScale>({
#include "maps/colour_scales.inc"
});

constexpr int kSteps = ColourScale::kSteps;
using Colours = std::array<Rgb, kSteps>;

// The colours of every known scale, decoded from hexadecimal at compile time.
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

Rgb difference(const Rgb& p, const Rgb& q) { return {p[0] - q[0], p[1] - q[1], p[2] - q[2]}; }
float dot(const Rgb& p, const Rgb& q) { return p[0] * q[0] + p[1] * q[1] + p[2] * q[2]; }
float squared_distance(const Rgb& p, const Rgb& q) {
  return dot(difference(p, q), difference(p, q));
}

// Returns the step of `scale` that is nearest to `colour`. It searches coarsely first, and then
// tries every step around the best coarse match.
int nearest_step(const Colours& scale, const Rgb& colour) {
  int best = 0;
  float least = squared_distance(scale[0], colour);
  const auto search = [&](int first, int end, int stride) {
    for (int i = std::max(first, 0); i < std::min(end, kSteps); i += stride) {
      const float distance = squared_distance(scale[i], colour);
      best = distance < least ? i : best;
      least = std::min(least, distance);
    }
  };
  search(kScaleSearchStride - 1, kSteps, kScaleSearchStride);
  search(best - kScaleSearchStride + 1, best + kScaleSearchStride, 1);
  return best;
}

}  // namespace

ScaleFit fit_colour_scale(std::span<const Rgb> colours) {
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
    const int first = std::max(i - kScaleTangentSteps, 0);
    const int last = std::min(i + kScaleTangentSteps, kSteps - 1);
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

// The stage of ColourScale::read(). It takes R, G and B signals, and gives their position on the
// scale as the two Weighted channels.
class ColourScale::Reader final : public RowStage {
 public:
  Port connect(const ColourScale& scale, const Port& rgb) {
    scale_ = &scale;
    return wire(kWeightedChannels, {rgb});
  }

 private:
  void produce(int y, Span blocks, Row out) override;

  const ColourScale* scale_ = nullptr;
};

Port ColourScale::read(Graph& graph, const Port& rgb) const {
  return graph.add<Reader>(*this, rgb);
}

void ColourScale::Reader::produce(int y, Span blocks, Row out) {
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
    // Returns the colour's fractional position, by projecting it onto the scale's tangent at
    // `step`.
    const auto position_from = [&](int step) {
      const float moved = dot(difference(colour, scale.colours_[step]), scale.gradients_[step]);
      return std::clamp(static_cast<float>(step) + moved, 0.0F, kLast);
    };
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is never negative
    const int step = static_cast<int>(position_from(scale.nearest_[cell]) + 0.5F);
    const float distance = squared_distance(colour, scale.colours_[step]);
    const float weight =
        std::clamp((kOffScale - distance) * (1 / (kOffScale - kOnScale)), kLeastScaleWeight, 1.0F);
    out[kWeightedValue][x] = position_from(step) * (1 / kLast) * weight;
    out[kWeight][x] = weight;
  }
}

}  // namespace bokeh
