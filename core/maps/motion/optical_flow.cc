#include "maps/motion/optical_flow.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "maps/motion/tuning.h"

namespace bokeh {
namespace {

using namespace motion_tuning;

constexpr int kMargin = ImagePair::kMargin;

// A row of patches is much more work than a row of pixels, so threads take fewer at a time.
constexpr int kPatchRowsInBand = 4;

Size halved(Size size) { return {(size.width + 1) / 2, (size.height + 1) / 2}; }
int longer_side(Size size) { return std::max(size.width, size.height); }

void pad(const FloatImage& image, FloatImage& padded) {
  padded.reshape({image.width() + 2 * kMargin, image.height() + 2 * kMargin});
  for (int y = 0; y < padded.height(); ++y) {
    const float* row = image.row(std::clamp(y - kMargin, 0, image.height() - 1));
    float* out = std::copy_n(row, image.width(), std::fill_n(padded.row(y), kMargin, row[0]));
    std::fill_n(out, kMargin, row[image.width() - 1]);
  }
}

// Makes room for all patches that touch an image of this size.
void reshape_for(Size image, PatchGrid& grid) {
  const auto count = [](int side) { return (side + kPatchStep - 1) / kPatchStep + 1; };
  grid.size = {count(image.width), count(image.height)};
  grid.patches.resize(static_cast<size_t>(grid.size.width) * grid.size.height);
}

Shift doubled(Shift shift) { return {2 * shift.x, 2 * shift.y}; }

}  // namespace

void FlowPyramid::build(ImageOps& ops, const FloatImage& grey) {
  const double scale = std::min(1.0, 1.0 * kFlowSide / longer_side(grey.size()));
  const auto scaled = [&](int side) {
    return std::max(1, static_cast<int>(std::lround(scale * side)));
  };
  Size size = {scaled(grey.width()), scaled(grey.height())};
  size_t count = 1;
  for (Size next = halved(size); longer_side(next) >= kLeastPyramidSide; next = halved(next))
    ++count;
  levels_.resize(count);
  const FloatImage* finer = &grey;
  for (Level& level : levels_) {
    ops.resize(*finer, size, level.image);
    pad(level.image, level.padded);
    finer = &level.image;
    size = halved(size);
  }
}

ImagePair FlowPyramid::paired_with(const FlowPyramid& to, int level) const {
  const Level& own = levels_[level];
  return {own.padded.row(kMargin) + kMargin, to.levels_[level].padded.row(kMargin) + kMargin,
          own.padded.width(), own.image.size()};
}

void OpticalFlow::measure(const FlowPyramid& from, const FlowPyramid& to, Flow& flow) {
  BOKEH_ASSERT(from.finest().size() == to.finest().size());
  for (int level = from.levels() - 1; level >= 0; --level)
    match_level(from.paired_with(to, level), level == from.levels() - 1);
  blend_patches(from.paired_with(to, 0), flow);
}

// Replaces the coarser level's patches by this level's, in two passes. Each patch also tries its
// neighbours' shifts, which spreads a good match over the object that it belongs to. Within a pass
// a row reads no other row's new results, so threads can take the rows in any order.
void OpticalFlow::match_level(const ImagePair& images, bool is_coarsest) {
  const auto match = [&](int x, int y, std::initializer_list<Shift> guesses) {
    return kernels_.match_patch(images, patch_start(x), patch_start(y), guesses);
  };
  const auto for_each_row = [&](PatchGrid& grid, const auto& match_row) {
    reshape_for(images.size, grid);
    scheduler_.share_rows(
        grid.size.height,
        [&](int /*worker*/, Span rows) {
          for (int y = rows.begin; y < rows.end; ++y) match_row(y, grid.row(y));
        },
        kPatchRowsInBand);
  };

  for_each_row(first_pass_, [&](int y, std::span<Patch> row) {
    Shift left;
    for (int x = 0; x < std::ssize(row); ++x) {
      const Shift coarser = is_coarsest ? Shift{} : doubled(patches_.shift_near(x / 2, y / 2));
      row[x] = match(x, y, {coarser, left});
      left = row[x].shift;
    }
  });
  for_each_row(patches_, [&](int y, std::span<Patch> row) {
    Shift right;
    for (int x = static_cast<int>(row.size()) - 1; x >= 0; --x) {
      const Patch& own = first_pass_.row(y)[x];
      const Shift above = first_pass_.shift_near(x, y - 1);
      const Shift below = first_pass_.shift_near(x, y + 1);
      const bool has_nothing_new = right == own.shift && above == own.shift && below == own.shift;
      row[x] = has_nothing_new ? own : match(x, y, {own.shift, right, above, below});
      right = row[x].shift;
    }
  });
}

// Gives each pixel the weighted mean of the shifts of the four patches that it lies in.
void OpticalFlow::blend_patches(const ImagePair& images, Flow& flow) {
  flow.x.reshape(images.size);
  flow.y.reshape(images.size);
  const size_t length = static_cast<size_t>(patches_.size.width + 1) * kPatchStep;
  scheduler_.share_rows(images.size.height, [&](int worker, Span rows) {
    std::vector<float>& memory = sums_[worker];
    for (int y = rows.begin; y < rows.end; ++y) {
      memory.assign(3 * length, 0);
      const ShiftSums sums = {memory.data(), &memory[length], &memory[2 * length]};
      for (const int patch_row : {y / kPatchStep, y / kPatchStep + 1})
        kernels_.add_shifts(images, y, patches_.row(patch_row), sums);
      const auto divide = [&](const float* weighted, float* out) {
        for (int x = 0; x < images.size.width; ++x)
          out[x] = weighted[x - patch_start(0)] / sums.weight[x - patch_start(0)];
      };
      divide(sums.x, flow.x.row(y));
      divide(sums.y, flow.y.row(y));
    }
  });
}

void OpticalFlow::resize(const Flow& from, Size size, Flow& to) {
  const auto ratio = [](int now, int before) {
    return static_cast<float>(now) / static_cast<float>(before);
  };
  ops_.resize(from.x, size, to.x, ratio(size.width, from.x.width()));
  ops_.resize(from.y, size, to.y, ratio(size.height, from.y.height()));
}

void OpticalFlow::warp(const FloatImage& image, const Flow& flow, FloatImage& to) {
  BOKEH_ASSERT(image.size() == flow.size() && &image != &to);
  to.reshape(image.size());
  scheduler_.share_rows(image.height(), [&](int /*worker*/, Span rows) {
    for (int y = rows.begin; y < rows.end; ++y)
      kernels_.warp_row(image.row(0), image.size(), y, flow.x.row(y), flow.y.row(y), to.row(y));
  });
}

}  // namespace bokeh
