// The caller's pixels, described so that one reader and one writer serve every format.
#pragma once

#include <array>
#include <cstddef>

#include "bokeh.h"
#include "planes/sample_format.h"
#include "rows/resample.h"

namespace bokeh {

struct Plane {
  std::byte* data = nullptr;
  ptrdiff_t stride = 0;
  int width = 0;
  int height = 0;
  SampleFormat format;

  std::byte* at(int x, int y) const {
    return data + y * stride + static_cast<ptrdiff_t>(x) * format.pixel_bytes();
  }

  // A tile's rows are too short and far apart for the CPU to see them coming.
  void prefetch(Span columns, int y) const;

  // Rows 0, 2, 4... or 1, 3, 5...
  Plane field(int parity) const;

  void copy_to(const Plane& other) const;
};

struct Subsampling {
  int log2_x = 0;
  int log2_y = 0;
  float siting_x = 0.5F;  // as in AxisStep
  float siting_y = 0.5F;

  static constexpr int kMaxSteps = 2;
  int steps() const { return std::max(log2_x, log2_y); }

  // The most rows above and below a tile that its chroma draws on.
  static constexpr int kMostExtraRows = (2 << kMaxSteps) - 2;

  GridStep step(int index) const {
    return {{index < log2_x, siting_x}, {index < log2_y, siting_y}};
  }
};

struct Picture {
  static constexpr int kAlpha = 3;

  std::array<Plane, 4> planes;  // grey, RGB or YUV, then alpha; those it lacks have no data
  Subsampling chroma;
  int colours = 1;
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

// A view of full-range grey samples with no gaps between rows. `depth` is 8 or 32.
bokeh_image grey_image(void* samples, int width, int height, int depth);

// Refuses an image that describes no valid layout. `role` names it in the message.
void check_image(const bokeh_image& image, const char* role);

// The image's range and siting must be specified.
Picture picture_of(const bokeh_image& image);

}  // namespace bokeh
