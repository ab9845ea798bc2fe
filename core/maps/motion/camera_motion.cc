#include "maps/motion/camera_motion.h"

#include <algorithm>
#include <cmath>

#include "maps/motion/tuning.h"

namespace bokeh {
namespace {

using namespace motion_tuning;

using Vector = std::array<double, 3>;

double dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Vector cross(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

// Solves a symmetric system of three equations by Cramer's rule.
Vector solve(const std::array<Vector, 3>& m, const Vector& right) {
  const double determinant = dot(m[0], cross(m[1], m[2]));
  return {dot(right, cross(m[1], m[2])) / determinant, dot(right, cross(m[2], m[0])) / determinant,
          dot(right, cross(m[0], m[1])) / determinant};
}

struct Sample {
  Vector position;  // 1, u and v
  Shift shift;      // in pixels
  double weight;
};

// Takes every other patch in each direction, so that no two overlap.
std::vector<Sample> samples_of(const PatchGrid& grid, Size image, const FloatImage& subject) {
  // A picture with hardly any texture says nothing about the camera, and this sample then wins.
  std::vector<Sample> samples = {{{1, 0, 0}, {}, kWeightOfStillCamera}};
  for (int j = 1; patch_start(j) + kPatchSide <= image.height; j += 2) {
    for (int i = 1; patch_start(i) + kPatchSide <= image.width; i += 2) {
      const Patch& patch = grid.row(j)[i];
      const double x = (patch_start(i) + kPatchSide / 2.0) / image.width;
      const double y = (patch_start(j) + kPatchSide / 2.0) / image.height;
      const bool is_subject =
          !subject.empty() &&
          subject.row(
              static_cast<int>(y * subject.height()))[static_cast<int>(x * subject.width())] > 0.5F;
      if (!is_subject && patch.texture > 0)
        samples.push_back(
            {{1, x - 0.5, y - 0.5}, patch.shift, ramp(patch.texture, 0, kFullTexture)});
    }
  }
  return samples;
}

// The weighted median of one component of the shifts. It reorders the samples.
double median_of(std::vector<Sample>& samples, float Shift::*component) {
  std::ranges::sort(samples, {}, [&](const Sample& each) { return each.shift.*component; });
  double remaining = 0;
  for (const Sample& each : samples) remaining += each.weight / 2;
  for (const Sample& each : samples) {
    remaining -= each.weight;
    if (remaining <= 0) return each.shift.*component;
  }
  return 0;
}

// One round of iteratively reweighted least squares, with Tukey's biweight. The shifts of `fit` and
// of the result are in pixels.
CameraMotion refit(const std::vector<Sample>& samples, const CameraMotion& fit) {
  std::array<Vector, 3> normal = {{{kRidge, 0, 0}, {0, kRidge, 0}, {0, 0, kRidge}}};
  Vector right_x{};
  Vector right_y{};
  for (const auto& [position, shift, weight] : samples) {
    const double off_x = shift.x - dot(fit.x, position);
    const double off_y = shift.y - dot(fit.y, position);
    const double fits =
        std::max(0.0, 1 - (off_x * off_x + off_y * off_y) / (kCameraOutlier * kCameraOutlier));
    for (size_t i = 0; i < 3; ++i) {
      const double share = weight * fits * fits * position[i];
      for (size_t j = 0; j < 3; ++j) normal[i][j] += share * position[j];
      right_x[i] += share * off_x;
      right_y[i] += share * off_y;
    }
  }
  CameraMotion better = {solve(normal, right_x), solve(normal, right_y)};
  for (size_t i = 0; i < 3; ++i) {
    better.x[i] += fit.x[i];
    better.y[i] += fit.y[i];
  }
  return better;
}

double shift_at_worst_corner(const Vector& v) {
  return std::abs(v[0]) + (std::abs(v[1]) + std::abs(v[2])) / 2;
}

}  // namespace

CameraMotion CameraMotion::then(const CameraMotion& next) const {
  const auto composed = [&](const Vector& own, const Vector& later) {
    Vector sum{};
    for (size_t i = 0; i < 3; ++i) sum[i] = own[i] + later[i] + later[1] * x[i] + later[2] * y[i];
    return sum;
  };
  return {composed(x, next.x), composed(y, next.y)};
}

void CameraMotion::draw(Size size, Flow& flow) const {
  const auto draw_component = [&](const Vector& v, double side, FloatImage& to) {
    to.reshape(size);
    const auto step = static_cast<float>(side * v[1] / size.width);
    for (int j = 0; j < size.height; ++j) {
      const auto first = static_cast<float>(
          side * dot(v, {1, 0.5 / size.width - 0.5, (j + 0.5) / size.height - 0.5}));
      float* row = to.row(j);
      for (int i = 0; i < size.width; ++i) row[i] = first + step * static_cast<float>(i);
    }
  };
  draw_component(x, size.width, flow.x);
  draw_component(y, size.height, flow.y);
}

CameraMotion fit_camera_motion(const PatchGrid& patches, Size image, const FloatImage& subject) {
  std::vector<Sample> samples = samples_of(patches, image, subject);
  CameraMotion fit = {{median_of(samples, &Shift::x)}, {median_of(samples, &Shift::y)}};
  for (int round = 0; round < kCameraRounds; ++round) fit = refit(samples, fit);
  if (std::max(shift_at_worst_corner(fit.x), shift_at_worst_corner(fit.y)) < kStillCamera)
    return {};
  for (double& coefficient : fit.x) coefficient /= image.width;
  for (double& coefficient : fit.y) coefficient /= image.height;
  return fit;
}

}  // namespace bokeh
