#include "reference/signal.h"

#include <cmath>
#include <utility>

namespace bokeh::reference {
namespace {

using test::Frame;

bool is_video(const bokeh_image& tags) { return tags.model == BOKEH_MODEL_YUV && tags.jpeg == 0; }

bool has_alpha(const bokeh_image& tags) {
  return tags.alpha == BOKEH_ALPHA_STRAIGHT || tags.alpha == BOKEH_ALPHA_PREMULTIPLIED;
}

// The code of signal 0, and the codes in a signal of 1.
std::pair<double, double> scale_of(const Frame& frame, int component) {
  const bokeh_image& tags = frame.tags();
  const double unit = (frame.largest_code() + 1) / 256;
  const bool limited =
      tags.range == BOKEH_RANGE_UNSPECIFIED ? is_video(tags) : tags.range == BOKEH_RANGE_LIMITED;
  if (frame.is_chroma(component)) return {128 * unit, limited ? 224 * unit : frame.largest_code()};
  if (limited && component != Frame::kAlpha) return {16 * unit, 219 * unit};
  return {0, frame.largest_code()};
}

// The weights of red and blue in luma.
std::pair<double, double> weights_of(const bokeh_image& tags) {
  const bool is_hd = is_video(tags) && (tags.width >= 1280 || tags.height > 576);
  if (tags.matrix == 1 || (tags.matrix == BOKEH_H273_UNSPECIFIED && is_hd)) return {0.2126, 0.0722};
  return tags.matrix == 9 ? std::pair(0.2627, 0.0593) : std::pair(0.299, 0.114);
}

// Resamples chroma with a tent as wide as two of its samples.
Field resampled(const Field& from, int width, int height, const bokeh_image& tags, int edge) {
  const int siting = tags.siting != BOKEH_SITING_UNSPECIFIED ? tags.siting
                     : is_video(tags)                        ? BOKEH_SITING_LEFT
                                                             : BOKEH_SITING_CENTRE;
  const bool left = siting == BOKEH_SITING_LEFT || siting == BOKEH_SITING_TOP_LEFT;
  const bool enlarging = width == tags.width && height == tags.height;
  const auto weight = [&](int to, int source, int log2, double site) {
    const int size = 1 << log2;
    const double distance =
        enlarging ? source * size + site * (size - 1) - to : to * size + site * (size - 1) - source;
    return std::max(0.0, 1 - std::abs(distance) / size) / (enlarging ? 1 : size);
  };
  const auto near = [&](int to, int log2) { return enlarging ? to >> log2 : to << log2; };
  return {
      width, height, [&](int x, int y) {
        double sum = 0;
        for (int j = near(y, tags.log2_chroma_h) - 4; j < near(y, tags.log2_chroma_h) + 8; ++j) {
          const double down =
              weight(y, j, tags.log2_chroma_h, siting == BOKEH_SITING_TOP_LEFT ? 0 : 0.5);
          for (int i = near(x, tags.log2_chroma_w) - 4;
               down > 0 && i < near(x, tags.log2_chroma_w) + 8; ++i) {
            sum +=
                down * weight(x, i, tags.log2_chroma_w, left ? 0 : 0.5) * from.beyond(i, j, edge);
          }
        }
        return sum;
      }};
}

}  // namespace

std::vector<Field> read_signal(const Frame& frame, int edge) {
  const bokeh_image& tags = frame.tags();
  std::vector<Field> planes;
  for (const int c : frame.components()) {
    if (c == Frame::kAlpha && !has_alpha(tags)) continue;
    const std::pair scale = scale_of(frame, c);
    const Field plane(frame.width(c), frame.height(c), [&](int x, int y) {
      return (frame.code(c, x, y) - scale.first) / scale.second;
    });
    planes.push_back(frame.is_chroma(c) ? resampled(plane, tags.width, tags.height, tags, edge)
                                        : plane);
  }
  if (!has_alpha(tags)) planes.emplace_back(tags.width, tags.height, [](int, int) { return 1; });
  if (tags.model != BOKEH_MODEL_YUV) return planes;

  const auto [kr, kb] = weights_of(tags);
  for (int y = 0; y < tags.height; ++y) {
    for (int x = 0; x < tags.width; ++x) {
      const double luma = planes[0].at(x, y);
      const double blue = luma + 2 * (1 - kb) * planes[1].at(x, y);
      const double red = luma + 2 * (1 - kr) * planes[2].at(x, y);
      planes[0].at(x, y) = red;
      planes[1].at(x, y) = (luma - kr * red - kb * blue) / (1 - kr - kb);
      planes[2].at(x, y) = blue;
    }
  }
  return planes;
}

Frame write_signal(std::vector<Field> planes, const Frame& like, int edge) {
  const bokeh_image& tags = like.tags();
  if (tags.model == BOKEH_MODEL_YUV) {
    const auto [kr, kb] = weights_of(tags);
    for (int y = 0; y < tags.height; ++y) {
      for (int x = 0; x < tags.width; ++x) {
        const double red = planes[0].at(x, y);
        const double blue = planes[2].at(x, y);
        const double luma = kr * red + (1 - kr - kb) * planes[1].at(x, y) + kb * blue;
        planes[0].at(x, y) = luma;
        planes[1].at(x, y) = (blue - luma) / (2 * (1 - kb));
        planes[2].at(x, y) = (red - luma) / (2 * (1 - kr));
      }
    }
    for (const int c : {1, 2})
      planes[c] = resampled(planes[c], like.width(c), like.height(c), tags, edge);
  }
  return like.blank().paint([&](int c, int x, int y) {
    if (c == Frame::kAlpha && !has_alpha(tags)) return like.code(c, x, y);
    const auto [zero, span] = scale_of(like, c);
    return zero + span * (c == Frame::kAlpha ? planes.back() : planes[c]).at(x, y);
  });
}

}  // namespace bokeh::reference
