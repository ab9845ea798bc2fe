#include "support/scenes.h"

#include <cstdint>

namespace bokeh::test {
namespace {

// From 0 to below 1.
double random_at(uint32_t seed, int channel, int x, int y) {
  uint32_t bits = seed;
  for (const int part : {channel, x, y}) {
    bits = (bits ^ static_cast<uint32_t>(part)) * 0x9E3779B1U;
    bits ^= bits >> 15U;
    bits *= 0x85EBCA77U;
    bits ^= bits >> 13U;
  }
  return (bits >> 8U) / 16777216.0;
}

double code_of(const Frame& frame, int component, const Rgba& colour) {
  const bokeh_image& tags = frame.tags();
  const double luma = 0.299 * colour[0] + 0.587 * colour[1] + 0.114 * colour[2];
  if (tags.model == BOKEH_MODEL_RGB || component == Frame::kAlpha) {
    return colour[component] * frame.largest_code();
  }
  const bool is_video = tags.model == BOKEH_MODEL_YUV && tags.jpeg == 0;
  const bool limited =
      tags.range == BOKEH_RANGE_UNSPECIFIED ? is_video : tags.range == BOKEH_RANGE_LIMITED;
  const double unit = (frame.largest_code() + 1) / 256;
  if (component == 0) return limited ? (16 + 219 * luma) * unit : luma * frame.largest_code();
  const double chroma = component == 1 ? (colour[2] - luma) / 1.772 : (colour[0] - luma) / 1.402;
  return 128 * unit + chroma * (limited ? 224 * unit : frame.largest_code());
}

}  // namespace

Frame coloured(Frame frame, const std::function<Rgba(int x, int y)>& colour_at) {
  return frame.paint([&](int c, int x, int y) {
    const bokeh_image& tags = frame.tags();
    return code_of(frame, c,
                   frame.is_chroma(c) ? colour_at(x << tags.log2_chroma_w, y << tags.log2_chroma_h)
                                      : colour_at(x, y));
  });
}

Frame flat(std::string_view format, int width, int height, Rgba colour) {
  return coloured(Frame(format, width, height), [&](int, int) { return colour; });
}

Frame noise(std::string_view format, int width, int height, unsigned seed) {
  Frame frame(format, width, height);
  return frame.paint(
      [&](int c, int x, int y) { return random_at(seed, c, x, y) * frame.largest_code(); });
}

Frame street(std::string_view format, int width, int height, unsigned seed) {
  return coloured(Frame(format, width, height), [&](int x, int y) {
    if (random_at(seed, 4, x / 4, y / 4) < 0.01) return Rgba{1, 0.95, 0.8, 1};
    Rgba colour;
    const double grain = 0.1 * random_at(seed, 5, x, y);
    for (int c = 0; c < 3; ++c) colour[c] = 0.1 + 0.5 * random_at(seed, c, x / 24, y / 16) + grain;
    colour[3] = 0.3 + 0.7 * random_at(seed, 3, x / 12, y / 20);
    return colour;
  });
}

Frame lit_pixel(int width, int height, int x, int y) {
  Frame frame("grayf32", width, height);
  frame.set_code(0, x, y, 1);
  return frame;
}

Frame levels(int width, int height, const std::function<double(int x, int y)>& level_at) {
  return Frame("grayf32", width, height).paint([&](int, int x, int y) { return level_at(x, y); });
}

Frame oval(int width, int height, double surround) {
  return levels(width, height, [&](int x, int y) {
    const double across = (x + 0.5 - width / 2.0) / (0.2 * width);
    const double down = (y + 0.5 - height / 2.0) / (0.35 * height);
    return across * across + down * down < 1 ? 1 : surround;
  });
}

}  // namespace bokeh::test
