// Validates a bokeh_image, and converts it to a Picture.
#include "picture/picture.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "base/error.h"

namespace bokeh {
namespace {

bool has_component(const bokeh_image& image, int index) {
  if (index == Picture::kAlpha) return image.alpha != BOKEH_ALPHA_NONE;
  return index == 0 || image.model != BOKEH_MODEL_GREY;
}

// The storage format of component `index`. At 8 bits, limited range is 16 to 235, or 16 to 240 for
// chroma. Alpha always has the full range.
SampleFormat format_of(const bokeh_image& image, int index, bool is_chroma) {
  SampleFormat format{.bytes = image.depth == 32 ? 4
                               : image.depth > 8 ? 2
                                                 : 1,
                      .step = image.component[index].step,
                      .shift = image.shift,
                      .swapped = image.swapped != 0};
  if (is_float(image)) return format;
  const auto code = [&](int in_8_bits) {
    return static_cast<float>(in_8_bits << (image.depth - 8));
  };
  const bool limited = image.range == BOKEH_RANGE_LIMITED && index != Picture::kAlpha;
  format.largest_code = code(256) - 1;
  format.zero = is_chroma ? code(128) : limited ? code(16) : 0;
  format.span = limited ? code(is_chroma ? 224 : 219) : format.largest_code;
  return format;
}

Plane plane_of(const bokeh_image& image, int index) {
  const bool is_chroma = image.model == BOKEH_MODEL_YUV && (index == 1 || index == 2);
  return {.data = static_cast<std::byte*>(image.component[index].data),
          .stride = image.component[index].stride,
          .width = is_chroma ? -(-image.width >> image.log2_chroma_w) : image.width,
          .height = is_chroma ? -(-image.height >> image.log2_chroma_h) : image.height,
          .format = format_of(image, index, is_chroma)};
}

Subsampling subsampling_of(const bokeh_image& image) {
  const int siting = image.siting;
  const bool left = siting == BOKEH_SITING_LEFT || siting == BOKEH_SITING_TOP_LEFT ||
                    siting == BOKEH_SITING_BOTTOM_LEFT;
  const bool top = siting == BOKEH_SITING_TOP_LEFT || siting == BOKEH_SITING_TOP;
  const bool bottom = siting == BOKEH_SITING_BOTTOM_LEFT || siting == BOKEH_SITING_BOTTOM;
  return {image.log2_chroma_w, image.log2_chroma_h, left ? 0 : 0.5F, top ? 0 : bottom ? 1 : 0.5F};
}

}  // namespace

Plane Plane::field(int parity) const {
  if (data == nullptr) return *this;
  return {at(0, parity), 2 * stride, width, (height + 1 - parity) / 2, format};
}

void Plane::prefetch(Span columns, int y) const {
  constexpr int kCacheLine = 64;
  if (y >= height) return;
  const std::byte* first = at(columns.begin, y);
  const int bytes = columns.size() * format.pixel_bytes();
  for (int i = 0; i < bytes; i += kCacheLine) __builtin_prefetch(first + i, 0, 2);
}

void Plane::copy_to(const Plane& other) const {
  const size_t bytes = format.bytes;
  for (int y = 0; y < height; ++y) {
    if (format.step == 1 && other.format.step == 1) {
      std::memcpy(other.at(0, y), at(0, y), width * bytes);
    } else if (bytes == 1) {
      for (int x = 0; x < width; ++x) *other.at(x, y) = *at(x, y);
    } else {
      for (int x = 0; x < width; ++x) std::memcpy(other.at(x, y), at(x, y), bytes);
    }
  }
}

bool Picture::has_two_fields() const {
  return std::all_of(planes.begin(), planes.end(),
                     [](const Plane& plane) { return plane.data == nullptr || plane.height >= 2; });
}

Picture Picture::field(int parity) const {
  Picture half = *this;
  for (Plane& plane : half.planes) plane = plane.field(parity);
  // Chroma samples keep their positions in the frame. Relative to a field's own luma rows, that is
  // higher in the top field and lower in the bottom one.
  half.chroma.siting_y = (chroma.siting_y + static_cast<float>(parity)) / 2;
  return half;
}

bokeh_image cropped(bokeh_image image, Rect area) {
  for (int i = 0; i < 4; ++i) {
    if (!has_component(image, i)) continue;
    const bool is_chroma = i == 1 || i == 2;
    image.component[i].data =
        plane_of(image, i).at(area.columns.begin >> (is_chroma ? image.log2_chroma_w : 0),
                              area.rows.begin >> (is_chroma ? image.log2_chroma_h : 0));
  }
  image.width = area.columns.size();
  image.height = area.rows.size();
  return image;
}

void check_image(const bokeh_image& image, const char* role) {
  if (image.width < 1 || image.height < 1 || image.width > BOKEH_MAX_SIDE ||
      image.height > BOKEH_MAX_SIDE) {
    refuse("the ", role, " is ", image.width, "x", image.height, "; each side must be from 1 to ",
           BOKEH_MAX_SIDE);
  }
  const auto require = [&](const char* field, int value, int low, int high) {
    if (value < low || value > high) {
      refuse("the ", role, "'s ", field, " must be from ", low, " to ", high, ", not ", value);
    }
  };
  require("model", image.model, BOKEH_MODEL_GREY, BOKEH_MODEL_YUV);
  require("alpha", image.alpha, BOKEH_ALPHA_NONE, BOKEH_ALPHA_PADDING);
  require("range", image.range, BOKEH_RANGE_UNSPECIFIED, BOKEH_RANGE_FULL);
  require("siting", image.siting, BOKEH_SITING_UNSPECIFIED, BOKEH_SITING_BOTTOM);
  require("quarter_turns", image.quarter_turns, 0, 3);
  if (image.depth != 32) require("depth, unless it is 32,", image.depth, 8, 16);
  if (image.half_float != 0) require("depth, with half_float,", image.depth, 16, 16);
  if (!is_float(image)) require("swapped, for integers,", image.swapped, 0, 0);
  require("shift", image.shift, 0, image.depth > 8 && image.depth < 16 ? 16 - image.depth : 0);
  const int most_halvings = image.model == BOKEH_MODEL_YUV ? Subsampling::kMaxSteps : 0;
  require("log2_chroma_w", image.log2_chroma_w, 0, most_halvings);
  require("log2_chroma_h", image.log2_chroma_h, 0, most_halvings);
  if (!(image.pixel_aspect > 0) || std::isinf(image.pixel_aspect)) {
    refuse("the ", role, "'s pixel_aspect must be above 0, not ", image.pixel_aspect);
  }
  for (int i = 0; i < 4; ++i) {
    if (!has_component(image, i)) continue;
    require("step", image.component[i].step, 1, 4);
    const Plane plane = plane_of(image, i);
    if (plane.data == nullptr) refuse("the ", role, "'s component ", i, " has no data");
    const int row_bytes = (plane.width - 1) * plane.format.pixel_bytes() + plane.format.bytes;
    if (plane.height > 1 && std::abs(plane.stride) < row_bytes) {
      refuse("the ", role, "'s component ", i, " has a stride of ", plane.stride,
             " bytes, less than a row of ", row_bytes);
    }
  }
}

Picture picture_of(const bokeh_image& image) {
  Picture picture;
  for (int i = 0; i < 4; ++i) {
    if (has_component(image, i)) picture.planes[i] = plane_of(image, i);
  }
  picture.chroma = subsampling_of(image);
  picture.colours = image.model == BOKEH_MODEL_GREY ? 1 : 3;
  picture.has_alpha =
      image.alpha == BOKEH_ALPHA_STRAIGHT || image.alpha == BOKEH_ALPHA_PREMULTIPLIED;
  return picture;
}

}  // namespace bokeh
