// A guided filter that fits its coefficients at the view's size, and applies them at the frame's.
#include "maps/find/matte_enlarger.h"

#include <algorithm>

#include "maps/find/find_ops.h"
#include "maps/find/tuning.h"

namespace bokeh {

Map MatteEnlarger::enlarge(const Input& input, const View& view, const FloatImage& matte, int reach,
                           float toe, const Map* added) {
  fit_lines(view.stored_brightness, matte, reach);
  lines_.reshape(matte.width(), matte.height(), kLineChannels, 0);
  for (int y = 0; y < matte.height(); ++y) {
    std::copy_n(slope_.row(y), matte.width(), lines_.row(y, 0)[kSlope]);
    std::copy_n(offset_.row(y), matte.width(), lines_.row(y, 0)[kOffset]);
  }

  const Picture& picture = input.picture;
  bytes_.resize(static_cast<size_t>(picture.width()) * picture.height());
  const Plane plane = {bytes_.data(), picture.width(), picture.width(), picture.height(),
                       SampleFormat{.span = 255, .largest_code = 255}};
  const Output output = {Picture::grey(plane), 1};
  const Plane& brightness = picture.planes[picture.colours == 3 && !input.light.is_yuv ? 1 : 0];
  runner_.sweep(picture.area(), 0, [&](Graph& graph) {
    const Port alpha = graph.apply(
        &FindOps::follow_picture, toe, 1,
        {.lines = enlarge_times(graph, read_store(graph, lines_, Edge::clamp), view.halvings),
         .brightness = read_planes(graph, {&brightness, 1}, Edge::clamp),
         .added = added != nullptr ? read_map(graph, *added, Edge::clamp) : Port{}});
    write_signals(graph, output, {Port{}, alpha});
  });
  return {output.picture};
}

// Fits alpha = slope * brightness + offset by least squares in the square around each pixel:
//   slope = covariance(brightness, alpha) / (variance(brightness) + kFaintestEdge)
void MatteEnlarger::fit_lines(const FloatImage& brightness, const FloatImage& matte, int reach) {
  ops_.box_blur(brightness, reach, mean_brightness_);
  ops_.box_blur(ops_.transform(mean_square_, matte.size(),
                               [&](size_t i) { return brightness[i] * brightness[i]; }),
                reach, mean_square_);
  ops_.box_blur(
      ops_.transform(slope_, matte.size(), [&](size_t i) { return brightness[i] * matte[i]; }),
      reach, slope_);
  ops_.box_blur(matte, reach, offset_);
  const FloatImage& mean = mean_brightness_;
  ops_.transform(slope_, matte.size(), [&](size_t i) {
    return (slope_[i] - mean[i] * offset_[i]) /
           (mean_square_[i] - mean[i] * mean[i] + find_tuning::kFaintestEdge);
  });
  ops_.box_blur(slope_, reach, slope_);
  // Choose each offset so that the line reproduces the matte's value at its own pixel. Where the
  // picture has no edge to follow, the model's matte is then unchanged. The standard guided filter
  // averages the offsets instead, which would blur the matte there.
  ops_.transform(offset_, matte.size(),
                 [&](size_t i) { return matte[i] - slope_[i] * brightness[i]; });
}

}  // namespace bokeh
