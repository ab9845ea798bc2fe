#include "find/matte_enlarger.h"

#include <algorithm>

#include "find/find_ops.h"
#include "find/tuning.h"

namespace bokeh {

bokeh_image MatteEnlarger::enlarge(const Input& input, const View& view, const Sketch& matte,
                                   int reach, float toe) {
  fit_lines(view.brightness, matte, reach);
  lines_.reshape(matte.width(), matte.height(), 2, 0);
  for (int y = 0; y < matte.height(); ++y) {
    std::copy_n(slope_.row(y), matte.width(), lines_.row(y, 0)[0]);
    std::copy_n(offset_.row(y), matte.width(), lines_.row(y, 0)[1]);
  }

  const Picture& picture = input.picture;
  bytes_.resize(static_cast<size_t>(picture.width()) * picture.height());
  const bokeh_image result = grey_image(bytes_.data(), picture.width(), picture.height(), 8);
  const Output output = {picture_of(result), 1};
  const Plane& brightness = picture.planes[picture.colours == 3 && !input.light.is_yuv ? 1 : 0];
  scheduler_.stream(picture.area(), 0, workers_, [&](Worker& worker) -> Graph& {
    Port lines = worker.lines.connect(target_, lines_, Edge::clamp);
    for (int i = 0; i < view.halvings; ++i)
      lines = worker.enlarge[i].connect(target_, lines, kHalveBoth);
    const Port cover = worker.follow.connect(
        find_ops(target_).follow_picture, toe, 1,
        {lines, worker.brightness.connect(target_, {&brightness, 1}, Edge::clamp)});
    return worker.writer.connect(target_, output, {Port{}, cover});
  });
  return result;
}

void MatteEnlarger::fit_lines(const Sketch& brightness, const Sketch& matte, int reach) {
  sketcher_.mean(brightness, reach, mean_brightness_);
  sketcher_.mean(
      sketcher_.paint(mean_square_, matte, [&](size_t i) { return brightness[i] * brightness[i]; }),
      reach, mean_square_);
  sketcher_.mean(sketcher_.paint(slope_, matte, [&](size_t i) { return brightness[i] * matte[i]; }),
                 reach, slope_);
  sketcher_.mean(matte, reach, offset_);
  const Sketch& mean = mean_brightness_;
  sketcher_.paint(slope_, matte, [&](size_t i) {
    return (slope_[i] - mean[i] * offset_[i]) /
           (mean_square_[i] - mean[i] * mean[i] + find_tuning::kFaintestEdge);
  });
  sketcher_.mean(slope_, reach, slope_);
  // Each line goes through its own small pixel, so that what the picture cannot tell is left as the
  // model had it. The usual mean of the offsets would blur that.
  sketcher_.paint(offset_, matte, [&](size_t i) { return matte[i] - slope_[i] * brightness[i]; });
}

}  // namespace bokeh
