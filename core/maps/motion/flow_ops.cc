#include "maps/motion/flow_ops.h"

#include <algorithm>
#include <cmath>

#include "base/simd_dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "maps/motion/flow_ops.cc"
#include <hwy/foreach_target.h>

#include "base/vector-inl.h"
#include "maps/motion/tuning.h"

HWY_BEFORE_NAMESPACE();
namespace bokeh::HWY_NAMESPACE {
namespace {

using namespace motion_tuning;

// A vector holds a row of a patch, or on narrow targets a part of one.
using PatchFloats = hn::CappedTag<float, kPatchSide>;
using PatchVec = hn::Vec<PatchFloats>;
constexpr int kPatchLanes = static_cast<int>(hn::MaxLanes(PatchFloats()));
constexpr int kPatchPixels = kPatchSide * kPatchSide;

HWY_INLINE PatchVec patch_load(const float* from) { return hn::LoadU(PatchFloats(), from); }
HWY_INLINE PatchVec patch_splat(float value) { return hn::Set(PatchFloats(), value); }
HWY_INLINE float sum_of(PatchVec lanes) {
  return hn::GetLane(hn::SumOfLanes(PatchFloats(), lanes));
}

// Reads a patch of ImagePair::to at a position between pixels. All of the patch's pixels share the
// same bilinear weights, so no gather is needed.
class ShiftedPatch {
 public:
  HWY_INLINE ShiftedPatch(const ImagePair& images, int x, int y, Shift shift) {
    const auto split = [](float position, int size, float& fraction) {
      constexpr int kMargin = ImagePair::kMargin;
      const float from_margin = std::clamp(position + kMargin, 0.0F,
                                           static_cast<float>(size + 2 * kMargin - kPatchSide - 1));
      const int whole = static_cast<int>(from_margin);
      fraction = from_margin - static_cast<float>(whole);
      return whole - kMargin;
    };
    const int left = split(static_cast<float>(x) + shift.x, images.size.width, fraction_.x);
    const int top = split(static_cast<float>(y) + shift.y, images.size.height, fraction_.y);
    stride_ = images.stride;
    first_ = images.to + top * stride_ + left;
  }

  // Interpolates along a row of the image. A row of the patch lies between two of these.
  HWY_INLINE PatchVec across(int column, int row) const {
    const float* at = first_ + row * stride_ + column;
    return hn::MulAdd(patch_load(at + 1) - patch_load(at), patch_splat(fraction_.x),
                      patch_load(at));
  }

  HWY_INLINE PatchVec down(PatchVec upper, PatchVec lower) const {
    return hn::MulAdd(lower - upper, patch_splat(fraction_.y), upper);
  }

 private:
  const float* first_;
  ptrdiff_t stride_;
  Shift fraction_;
};

// Lucas-Kanade in its inverse compositional form, for one patch T and the other image I. It
// minimises the sum of e^2, where e = I(p + shift) - T(p), after the mean of e is removed so that a
// change of brightness does not count. With g the gradient of T, less its mean, each step is
//   shift -= inverse(sum of g g') * (sum of g e)
// The matrix depends only on T, and so is inverted just once.
class PatchMatcher {
 public:
  struct Trial {
    Shift shift;
    float error = 0;  // the sum of e^2
    Shift slope;      // the sum of g e
  };

  HWY_INLINE PatchMatcher(const ImagePair& images, int x, int y)
      : images_(images), x_(x), y_(y), pixels_(images.from + y * images.stride + x) {
    Pixel5 sums;
    sums.fill(patch_splat(0));
    for (int i = 0; i < kPatchPixels; i += kPatchLanes) {
      const float* at = pixels_ + i / kPatchSide * images.stride + i % kPatchSide;
      const PatchVec gx = (patch_load(at + 1) - patch_load(at - 1)) * patch_splat(0.5F);
      const PatchVec gy =
          (patch_load(at + images.stride) - patch_load(at - images.stride)) * patch_splat(0.5F);
      hn::StoreU(gx, PatchFloats(), &gradient_x_[i]);
      hn::StoreU(gy, PatchFloats(), &gradient_y_[i]);
      sums = {sums[0] + gx, sums[1] + gy, hn::MulAdd(gx, gx, sums[2]), hn::MulAdd(gx, gy, sums[3]),
              hn::MulAdd(gy, gy, sums[4])};
    }
    mean_gradient_ = {sum_of(sums[0]) / kPatchPixels, sum_of(sums[1]) / kPatchPixels};
    xx_ = sum_of(sums[2]) - kPatchPixels * mean_gradient_.x * mean_gradient_.x;
    xy_ = sum_of(sums[3]) - kPatchPixels * mean_gradient_.x * mean_gradient_.y;
    yy_ = sum_of(sums[4]) - kPatchPixels * mean_gradient_.y * mean_gradient_.y;
  }

  HWY_INLINE Trial attempt(Shift shift) const {
    const ShiftedPatch other(images_, x_, y_, shift);
    PatchVec errors = patch_splat(0);
    PatchVec squares = errors;
    PatchVec along_x = errors;
    PatchVec along_y = errors;
    for (int column = 0; column < kPatchSide; column += kPatchLanes) {
      PatchVec upper = other.across(column, 0);
      for (int row = 0; row < kPatchSide; ++row) {
        const PatchVec lower = other.across(column, row + 1);
        const PatchVec e =
            other.down(upper, lower) - patch_load(pixels_ + row * images_.stride + column);
        errors = errors + e;
        squares = hn::MulAdd(e, e, squares);
        along_x = hn::MulAdd(e, patch_load(&gradient_x_[row * kPatchSide + column]), along_x);
        along_y = hn::MulAdd(e, patch_load(&gradient_y_[row * kPatchSide + column]), along_y);
        upper = lower;
      }
    }
    const float total = sum_of(errors);
    return {
        shift,
        sum_of(squares) - total * total / kPatchPixels,
        {sum_of(along_x) - total * mean_gradient_.x, sum_of(along_y) - total * mean_gradient_.y}};
  }

  // The correction to subtract from the trial's shift.
  HWY_INLINE Shift step_from(const Trial& trial) const {
    const float xx = xx_ + kDamping * kPatchPixels;
    const float yy = yy_ + kDamping * kPatchPixels;
    const float scale = 1 / (xx * yy - xy_ * xy_);
    return {scale * (yy * trial.slope.x - xy_ * trial.slope.y),
            scale * (xx * trial.slope.y - xy_ * trial.slope.x)};
  }

  // The smaller eigenvalue of the matrix, for each pixel.
  HWY_INLINE float texture() const {
    const float half_gap = (xx_ - yy_) / 2;
    return ((xx_ + yy_) / 2 - std::sqrt(half_gap * half_gap + xy_ * xy_)) / kPatchPixels;
  }

 private:
  using Pixel5 = std::array<PatchVec, 5>;

  const ImagePair& images_;
  int x_;
  int y_;
  const float* pixels_;
  std::array<float, kPatchPixels> gradient_x_{};
  std::array<float, kPatchPixels> gradient_y_{};
  Shift mean_gradient_;
  float xx_;  // the sum of g g'
  float xy_;
  float yy_;
};

// Interpolating between pixels averages their noise, so a fractional shift lowers the error even if
// nothing has moved. Returns the share of two images' noise variance that is left at this shift.
float noise_left_by(Shift shift) {
  const auto along = [](float position) {
    const float fraction = position - std::floor(position);
    return fraction * fraction + (1 - fraction) * (1 - fraction);
  };
  return (1 + along(shift.x) * along(shift.y)) / 2;
}

Patch match_patch(const ImagePair& images, int x, int y, std::span<const Shift> guesses) {
  const PatchMatcher matcher(images, x, y);
  const PatchMatcher::Trial still = matcher.attempt({});
  if (still.error <= kExactMatch * kPatchPixels) return {{}, matcher.texture()};

  PatchMatcher::Trial best = still;
  for (const Shift guess : guesses) {
    if (guess == best.shift || guess == Shift{}) continue;
    if (const PatchMatcher::Trial trial = matcher.attempt(guess); trial.error < best.error)
      best = trial;
  }
  for (int i = 0; i < kMostSteps; ++i) {
    const Shift step = matcher.step_from(best);
    const float length = std::abs(step.x) + std::abs(step.y);
    if (length < kLeastStep || length > kPatchSide) break;
    const PatchMatcher::Trial trial =
        matcher.attempt({best.shift.x - step.x, best.shift.y - step.y});
    if (trial.error >= best.error) break;
    best = trial;
  }
  const bool has_moved = best.error < kGainOfMoving * noise_left_by(best.shift) * still.error;
  return {has_moved ? best.shift : Shift{}, matcher.texture()};
}

void add_shifts(const ImagePair& images, int y, std::span<const Patch> patches, ShiftSums sums) {
  const auto add = [](PatchVec value, float* to)
                       HWY_ATTR { hn::StoreU(patch_load(to) + value, PatchFloats(), to); };
  // Neighbouring patches overlap by half. Taking every other one keeps each load of the sums from
  // waiting for the store just before it.
  for (int first = 0; first < 2; ++first) {
    for (int i = first; i < std::ssize(patches); i += 2) {
      const Shift shift = patches[i].shift;
      const ShiftedPatch other(images, patch_start(i), y, shift);
      for (int column = 0; column < kPatchSide; column += kPatchLanes) {
        const PatchVec error =
            other.down(other.across(column, 0), other.across(column, 1)) -
            patch_load(images.from + y * images.stride + patch_start(i) + column);
        const PatchVec weight = patch_splat(1) / hn::Max(hn::Abs(error), patch_splat(kLeastError));
        const int x = i * kPatchStep + column;
        add(weight * patch_splat(shift.x), sums.x + x);
        add(weight * patch_splat(shift.y), sums.y + x);
        add(weight, sums.weight + x);
      }
    }
  }
}

// Warps the pixels from x on, as many as `d` has lanes.
template <class D>
HWY_INLINE void warp_pixels(D d, const float* image, Size size, int x, int y, const float* shift_x,
                            const float* shift_y, float* out) {
  const hn::RebindToSigned<D> di;
  const auto dx = hn::LoadU(d, shift_x + x);
  const auto dy = hn::LoadU(d, shift_y + x);
  if (hn::AllTrue(d, hn::Abs(dx) + hn::Abs(dy) == hn::Zero(d))) {
    hn::StoreU(hn::LoadU(d, image + static_cast<ptrdiff_t>(y) * size.width + x), d, out + x);
    return;
  }
  const auto within = [&](auto position, int side) HWY_ATTR {
    return hn::Min(hn::Max(position, hn::Zero(d)), hn::Set(d, static_cast<float>(side - 1)));
  };
  const auto column = within(hn::Iota(d, static_cast<float>(x)) + dx, size.width);
  const auto row = within(hn::Set(d, static_cast<float>(y)) + dy, size.height);
  const auto left = hn::ConvertTo(di, column);
  const auto top = hn::ConvertTo(di, row);
  const auto right = hn::Min(left + hn::Set(di, 1), hn::Set(di, size.width - 1));
  const auto bottom = hn::Min(top + hn::Set(di, 1), hn::Set(di, size.height - 1));
  const auto across = [&](auto image_row) HWY_ATTR {
    const auto first = image_row * hn::Set(di, size.width);
    const auto at_left = hn::GatherIndex(d, image, first + left);
    return hn::MulAdd(hn::GatherIndex(d, image, first + right) - at_left,
                      column - hn::ConvertTo(d, left), at_left);
  };
  const auto upper = across(top);
  hn::StoreU(hn::MulAdd(across(bottom) - upper, row - hn::ConvertTo(d, top), upper), d, out + x);
}

void warp_row(const float* image, Size size, int y, const float* shift_x, const float* shift_y,
              float* out) {
  int x = 0;
  for (; x + kLanes <= size.width; x += kLanes)
    warp_pixels(Floats(), image, size, x, y, shift_x, shift_y, out);
  for (; x < size.width; ++x)
    warp_pixels(hn::CappedTag<float, 1>(), image, size, x, y, shift_x, shift_y, out);
}

const FlowOps& table() {
  static constexpr FlowOps kOps = {
      .match_patch = match_patch,
      .add_shifts = add_shifts,
      .warp_row = warp_row,
  };
  return kOps;
}

}  // namespace
}  // namespace bokeh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
BOKEH_EXPORT_OPS(FlowOps)
#endif
