#include "planes/noise.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>
#include <tuple>

namespace bokeh {
namespace {

// Grain is measured in square patches, on a grid of at most so many.
constexpr int kPatch = 8;
constexpr int kPatchesDown = 24;
constexpr int kPatchesAcross = 48;

// Brightness is told apart in so many tones, each of which needs a few patches.
constexpr int kTones = 8;
constexpr int kLeastPatches = 12;

// Second differences both ways leave nothing of an upright edge or a slope, and 36 times the
// variance of noise.
using Residuals = std::array<float, size_t{kPatch} * kPatch>;
constexpr float kResidualGain = 36;

Residuals residuals_at(const std::array<const float*, kPatch + 2>& rows, int x) {
  std::array<std::array<float, kPatch>, kPatch + 2> along{};
  for (size_t j = 0; j < rows.size(); ++j) {
    for (int i = 0; i < kPatch; ++i)
      along[j][i] = rows[j][x + i] + rows[j][x + i + 2] - 2 * rows[j][x + i + 1];
  }
  Residuals residuals{};
  for (size_t j = 0; j < kPatch; ++j) {
    for (size_t i = 0; i < kPatch; ++i)
      residuals[j * kPatch + i] = along[j][i] + along[j + 2][i] - 2 * along[j + 1][i];
  }
  return residuals;
}

float mean_product(const Residuals& p, const Residuals& q) {
  std::array<float, kPatch> sums{};
  for (size_t i = 0; i < p.size(); ++i) sums[i % kPatch] += p[i] * q[i];
  return std::accumulate(sums.begin(), sums.end(), 0.0F) / (kResidualGain * kPatch * kPatch);
}

uint32_t stirred(uint32_t seed, float sample) {
  return (std::rotl(seed, 13) ^ std::bit_cast<uint32_t>(sample)) * 0x9E3779B1U;
}

// The square root spreads linear light over the tones.
float tone_of(const SampleFormat& format, float signal) {
  if (format.is_float()) return std::sqrt(std::clamp(signal, 0.0F, 1.0F));
  return (signal * format.span + format.zero) / format.largest_code;
}

}  // namespace

void Noise::measure(Target target, const Picture& source, double grain, bool dither, bool is_rgb) {
  const SampleFormat& first = source.planes[0].format;
  dither = dither && !first.is_float();
  is_on_ = grain > 0 || dither;
  seed_ = 0;
  for (int plane = 0; is_on_ && plane < source.colours; ++plane) {
    const SampleFormat& format = source.planes[plane].format;
    if (grain > 0 || plane == 0) read_patches(target, source, plane, is_rgb);
    PlaneNoise& noise = planes_[plane];
    noise = {.seed = seed_ + plane * 0x632BE5ABU,
             .first_seed = plane == 0 ? seed_ : planes_[0].seed,
             .dither = dither ? 1 / format.span : 0};
    noise.is_linear = format.is_float();
    noise.tone_scale = format.is_float() ? 1 : format.span / format.largest_code;
    noise.tone_offset = format.is_float() ? 0 : format.zero / format.largest_code;
    if (grain > 0) fit_grain(format, grain, noise);
  }
}

void Noise::read_patches(Target target, const Picture& source, int plane, bool is_rgb) {
  const bool with_first = is_rgb && plane > 0;
  const std::array<Plane, 2> planes = {source.planes[plane], source.planes[0]};
  const Plane& own = planes[0];
  const Port port =
      read_.connect(target, std::span(planes).first(with_first ? 2 : 1), Edge::mirror);
  constexpr int kReach = kPatch / 2 + 1;
  rows_.open(port, {{0, own.width + kPatch + 2}, {0, own.height + kReach}}, kReach);
  const int across = std::clamp((own.width - 2) / kPatch, 1, kPatchesAcross);
  const int down = std::clamp((own.height - 2) / kPatch, 1, kPatchesDown);
  patches_.clear();
  patches_.reserve(size_t{kPatchesAcross} * kPatchesDown);
  for (int band = 0; band < down; ++band) {
    std::array<std::array<const float*, kPatch + 2>, 2> rows{};
    const int top = std::max(own.height - 2, 0) * band / down;
    rows_.row(top + kReach);
    for (int j = 0; j < kPatch + 2; ++j) {
      const Row row = port.row(top + j, 0);
      for (int c = 0; c < port.channels; ++c) rows[c][j] = row[c];
    }
    for (int i = 0; i < across; ++i) {
      const int x = std::max(own.width - 2, 0) * i / across;
      const Residuals residuals = residuals_at(rows[0], x);
      float sum = 0;
      for (int j = 1; j <= kPatch; ++j) sum += rows[0][j][x + j] + rows[0][j][x + kPatch + 1 - j];
      const float tone = tone_of(own.format, sum / (2 * kPatch));
      Patch patch = {std::clamp(static_cast<int>(tone * kTones), 0, kTones - 1),
                     mean_product(residuals, residuals)};
      if (with_first) {
        const Residuals firsts = residuals_at(rows[1], x);
        patch.shared = mean_product(residuals, firsts) /
                       std::sqrt(patch.variance * mean_product(firsts, firsts) + 1e-30F);
      }
      seed_ = stirred(stirred(seed_, sum), patch.variance);
      // Black bars and clipped skies have no grain, whatever the camera's is.
      const float brightness = sum / (2 * kPatch);
      const bool is_clipped = patch.variance == 0 && (brightness == 0 || brightness >= 1) &&
                              own.format.zero < own.format.span / 2;
      if (!is_clipped && std::isfinite(patch.variance) && std::isfinite(patch.shared))
        patches_.push_back(patch);
    }
  }
}

// Texture and edges only add to a patch, so the quietest patches of each tone show the grain.
void Noise::fit_grain(const SampleFormat& format, double grain, PlaneNoise& noise) {
  // Among patches of pure noise, that at the first quartile has this share of its variance.
  constexpr float kQuietShare = 0.765F;
  // A tone with more than this times the variance of the quietest is taken to be all texture.
  constexpr float kMostOverQuietest = 10;
  constexpr float kUnknown = std::numeric_limits<float>::infinity();
  const float rounding = format.is_float() ? 0 : 1.5F / 12 / (format.span * format.span);
  std::ranges::sort(patches_, {}, [](const Patch& patch) {
    return std::tie(patch.tone, patch.variance, patch.shared);
  });

  std::array<float, kTones> variances{};
  variances.fill(kUnknown);
  float shared = 0;
  float quiet = 1;
  for (int tone = 0; tone < kTones; ++tone) {
    // Clang 14 cannot compile the subrange of std::ranges::equal_range.
    const std::span<const Patch> patches(
        std::ranges::lower_bound(patches_, tone, {}, &Patch::tone),
        std::ranges::upper_bound(patches_, tone, {}, &Patch::tone));
    if (std::ssize(patches) >= kLeastPatches)
      variances[tone] =
          std::max(patches[patches.size() / 4].variance / kQuietShare - rounding, 0.0F);
    for (ptrdiff_t i = 0; i < std::ssize(patches) / 2; ++i, ++quiet) shared += patches[i].shared;
  }
  const float quietest = std::ranges::min(variances);
  if (quietest == kUnknown || quietest == 0) return;

  // In RGB, much of a camera's noise is the same in all three.
  noise.shared = std::clamp(shared / quiet, 0.0F, 1.0F);
  noise.has_grain = true;
  std::array<float, kTones> sigmas{};
  for (int tone = 0; tone < kTones; ++tone) {
    const auto distance = [&](int other) {
      return variances[other] == kUnknown ? kTones : std::abs(other - tone);
    };
    int nearest = 0;
    for (int other = 1; other < kTones; ++other)
      nearest = distance(other) < distance(nearest) ? other : nearest;
    sigmas[tone] = static_cast<float>(grain) *
                   std::sqrt(std::min(variances[nearest], kMostOverQuietest * quietest));
  }
  for (int i = 0; i < PlaneNoise::kSteps; ++i) {
    const float place = std::clamp(
        (static_cast<float>(i) + 0.5F) * kTones / PlaneNoise::kSteps - 0.5F, 0.0F, kTones - 1.001F);
    const auto below = static_cast<size_t>(place);
    noise.sigmas[i] =
        sigmas[below] + (place - static_cast<float>(below)) * (sigmas[below + 1] - sigmas[below]);
  }
}

Signals NoiseAdder::connect(Target target, const Noise& noise, const Subsampling& chroma,
                            Signals signals, Port sharpness) {
  if (!noise.is_on()) return signals;
  for (const size_t group : {kOtherColours, kFirstColour}) {
    Port& signal = signals[group];
    if (!signal) continue;
    const bool is_small = group == kOtherColours && sharpness && chroma.steps() > 0;
    const Port own = is_small ? chroma_sharpness_.connect(row_ops(target).least_of_block, sharpness,
                                                          chroma.log2_x, chroma.log2_y)
                              : sharpness;
    signal = groups_[group].connect(noise_ops(target).add_noise,
                                    {signal.channels, &noise.of_plane(kFirstPlaneOfGroup[group])},
                                    signal.channels, {signal}, {own});
  }
  return signals;
}

}  // namespace bokeh
