// The caller's pixels, described so that one reader and one writer serve every format.
#pragma once

#include <array>
#include <cstddef>

#include "bokeh.h"
#include "picture/sample_ops.h"
#include "rows/resample.h"

namespace bokeh {

// A view of one component of the caller's image. It may be interleaved with other components.
struct Plane {
  std::byte* data = nullptr;
  ptrdiff_t stride = 0;  // bytes from one row to the next
  int width = 0;
  int height = 0;
  SampleFormat format;

  std::byte* at(int x, int y) const {
    return data + y * stride + static_cast<ptrdiff_t>(x) * format.pixel_bytes();
  }

  // Prefetches these columns of row y into the cache. A tile's rows are too short and too far apart
  // for the hardware prefetcher.
  void prefetch(Span columns, int y) const;

  // One field of an interlaced plane: rows 0, 2, 4... for parity 0, or 1, 3, 5... for parity 1.
  Plane field(int parity) const;

  // Copies the samples unchanged to a plane of the same size and sample type.
  void copy_to(const Plane& other) const;
};

// Chroma subsampling and siting. 4:2:0 has log2_x = log2_y = 1.
struct Subsampling {
  int log2_x = 0;
  int log2_y = 0;
  float siting_x = 0.5F;  // as in AxisStep
  float siting_y = 0.5F;

  static constexpr int kMaxSteps = 2;
  // How many halvings lead from the size of luma to that of chroma.
  int steps() const { return std::max(log2_x, log2_y); }

  // The most luma rows above and below a tile that resampling its chroma can read.
  static constexpr int kMostExtraRows = (2 << kMaxSteps) - 2;

  // Halving number `index`, where 0 is the one from full size.
  GridStep step(int index) const {
    return {{index < log2_x, siting_x}, {index < log2_y, siting_y}};
  }
};

// A view of a whole image as up to four planes.
struct Picture {
  static constexpr int kAlpha = 3;

  std::array<Plane, 4> planes;  // grey, RGB or YUV, then alpha; those it lacks have no data
  Subsampling chroma;
  int colours = 1;  // 1 or 3
  bool has_alpha = false;

  int width() const { return planes[0].width; }
  int height() const { return planes[0].height; }
  int channels() const { return colours + (has_alpha ? 1 : 0); }

  Rect area() const { return {{0, width()}, {0, height()}}; }

  // Whether every plane has a row in each field.
  bool has_two_fields() const;
  Picture field(int parity) const;

  static Picture grey(const Plane& plane) { return {.planes = {plane}, .chroma = {}}; }
};

inline bool is_float(const bokeh_image& image) {
  return image.depth == 32 || image.half_float != 0;
}

inline Size size_of(const bokeh_image& image) { return {image.width, image.height}; }

// Returns a view of part of an image. The area must begin on a whole chroma sample.
bokeh_image cropped(bokeh_image image, Rect area);

// Throws BOKEH_ERROR_INVALID if the image's layout is not valid. `role` names the image in the
// message.
void check_image(const bokeh_image& image, const char* role);

// Returns the planes of an image, whose range and siting must be specified (see tagged()).
Picture picture_of(const bokeh_image& image);

}  // namespace bokeh
