// Estimates a plane's grain as a function of brightness, from the flattest of many small patches.
#include "picture/noise.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>
#include <tuple>

namespace bokeh {
namespace {

// Grain is measured in patches of kPatch x kPatch samples. At most kPatchesDown x kPatchesAcross of
// them are spread evenly over the plane.
constexpr int kPatch = 8;
constexpr int kPatchesDown = 24;
constexpr int kPatchesAcross = 48;

// Patches are sorted by brightness into kTones bins, called tones. A tone needs kLeastPatches
// patches for an estimate of its own.
constexpr int kTones = 8;
constexpr int kLeastPatches = 12;

// A patch after a high-pass filter: [1 -2 1] horizontally and then vertically. That removes
// gradients and axis-aligned edges, and multiplies the variance of white noise by 36.
using Residuals = std::array<float, size_t{kPatch} * kPatch>;
constexpr float kResidualGain = 36;

// Filters the patch whose one-sample border starts at column x of `rows`.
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

// The covariance of two patches' noise, corrected for the filter's gain. With p = q, the variance.
float mean_product(const Residuals& p, const Residuals& q) {
  std::array<float, kPatch> sums{};
  for (size_t i = 0; i < p.size(); ++i) sums[i % kPatch] += p[i] * q[i];
  return std::accumulate(sums.begin(), sums.end(), 0.0F) / (kResidualGain * kPatch * kPatch);
}

// Mixes the bits of `sample` into a hash.
uint32_t hash_combine(uint32_t seed, float sample) {
  return (std::rotl(seed, 13) ^ std::bit_cast<uint32_t>(sample)) * 0x9E3779B1U;
}

// A signal's brightness from 0 to 1: its code over the largest code. Floats are taken to be linear
// light, and a square root spreads them more evenly over the tones.
float tone_of(const SampleFormat& format, float signal) {
  if (format.is_float()) return std::sqrt(std::clamp(signal, 0.0F, 1.0F));
  return (signal * format.span + format.zero) / format.largest_code;
}

}  // namespace

void Noise::measure(const Picture& source, double grain, bool dither, bool is_rgb) {
  const SampleFormat& first = source.planes[0].format;
  dither = dither && !first.is_float();
  is_on_ = grain > 0 || dither;
  seed_ = 0;
  for (int plane = 0; is_on_ && plane < source.colours; ++plane) {
    const SampleFormat& format = source.planes[plane].format;
    if (grain > 0 || plane == 0) read_patches(source, plane, is_rgb);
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

// Fills patches_ from one plane, and hashes the patches into seed_, so that different pictures get
// different noise.
void Noise::read_patches(const Picture& source, int plane, bool is_rgb) {
  const bool with_first = is_rgb && plane > 0;
  const std::array<Plane, 2> planes = {source.planes[plane], source.planes[0]};
  const Plane& own = planes[0];
  const auto read = [&](Graph& graph) {
    return read_planes(graph, std::span(planes).first(with_first ? 2 : 1), Edge::mirror);
  };
  constexpr int kReach = kPatch / 2 + 1;
  rows_.open({{0, own.width + kPatch + 2}, {0, own.height + kReach}}, read, kReach);
  const int across = std::clamp((own.width - 2) / kPatch, 1, kPatchesAcross);
  const int down = std::clamp((own.height - 2) / kPatch, 1, kPatchesDown);
  patches_.clear();
  patches_.reserve(size_t{kPatchesAcross} * kPatchesDown);
  for (int band = 0; band < down; ++band) {
    std::array<std::array<const float*, kPatch + 2>, 2> rows{};
    const int top = std::max(own.height - 2, 0) * band / down;
    rows_.row(top + kReach);
    for (int j = 0; j < kPatch + 2; ++j) {
      const Row row = rows_.nearby_row(top + j);
      for (int c = 0; c < rows_.channels(); ++c) rows[c][j] = row[c];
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
      seed_ = hash_combine(hash_combine(seed_, sum), patch.variance);
      // Leave out black bars and clipped skies. They have no grain, however noisy the camera is.
      const float brightness = sum / (2 * kPatch);
      const bool is_clipped = patch.variance == 0 && (brightness == 0 || brightness >= 1) &&
                              own.format.zero < own.format.span / 2;
      if (!is_clipped && std::isfinite(patch.variance) && std::isfinite(patch.shared))
        patches_.push_back(patch);
    }
  }
}

// Sets the grain of `noise` from patches_. Texture and edges only ever add variance, so each tone's
// grain is estimated from the patch at the first quartile of variance.
void Noise::fit_grain(const SampleFormat& format, double grain, PlaneNoise& noise) {
  // For pure noise, the first quartile of the patches' variances is this fraction of the true one.
  constexpr float kQuietShare = 0.765F;
  // A tone's variance is capped at this multiple of the quietest tone's, because more is taken to
  // be texture. Raising it lets grain vary more with brightness, and lets more texture count.
  constexpr float kMostOverQuietest = 10;
  constexpr float kUnknown = std::numeric_limits<float>::infinity();
  // Variance that is put down to quantisation: 1.5 times that of rounding to a code, which is 1/12.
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

  // In RGB, much of a camera's noise is common to all three planes. Use the mean correlation of the
  // quieter half of each tone's patches.
  noise.shared = std::clamp(shared / quiet, 0.0F, 1.0F);
  noise.has_grain = true;
  // A tone without an estimate takes that of the nearest tone with one.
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
  // Interpolate linearly between the tones' centres to fill the lookup table.
  for (int i = 0; i < PlaneNoise::kSteps; ++i) {
    const float place = std::clamp(
        (static_cast<float>(i) + 0.5F) * kTones / PlaneNoise::kSteps - 0.5F, 0.0F, kTones - 1.001F);
    const auto below = static_cast<size_t>(place);
    noise.sigmas[i] =
        sigmas[below] + (place - static_cast<float>(below)) * (sigmas[below + 1] - sigmas[below]);
  }
}

Signals add_noise(Graph& graph, const Noise& noise, const Subsampling& chroma, Signals signals,
                  const Port& own_grain) {
  if (!noise.is_on()) return signals;
  const Signals kept = shares_by_group(graph, own_grain, chroma);
  for (const PlaneGroup group : {kOtherColours, kFirstColour}) {
    Port& signal = signals[group];
    if (!signal) continue;
    signal = graph.apply(&NoiseOps::add_noise,
                         {signal.channels, &noise.of_plane(kFirstPlaneOfGroup[group])},
                         signal.channels, {.signal = signal, .own_grain = kept[group]});
  }
  return signals;
}

}  // namespace bokeh
