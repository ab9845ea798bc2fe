// Decides whether a frame continues the current shot.
#include "api/history.h"

#include <utility>

namespace bokeh {

History::Step History::advance(const bokeh_params& params, const bokeh_image& frame) {
  const bool finds = params.find != BOKEH_FIND_NONE;
  const auto find_picture = [&](const std::optional<Rect>& before) {
    return finds ? bars_.find(frame, before) : rect_of(size_of(frame));
  };
  const bool needs_history = watches_scene(params) || params.ease > 0;
  const Setting setting = {params.find, params.map, size_of(frame), frame.pixel_aspect,
                           frame.quarter_turns};
  if (needs_history && setting == setting_ && find_picture(picture_) == picture_) {
    // `track` skips the frames that have no focus point. Forget the last frame that it saw, so that
    // motion is not measured across the gap.
    if (!watches_scene(params)) memory_.find = {};
    if (const auto seconds = shots_.watch(cropped(frame, picture_))) return {picture_, *seconds};
  }

  // This frame starts a shot. Its black bars are detected without regard to the previous frame's.
  memory_ = {};
  setting_.reset();
  picture_ = find_picture({});
  if (needs_history) {
    shots_.forget();
    shots_.watch(cropped(frame, picture_));
    setting_ = setting;
  }
  return {picture_, 0};
}

}  // namespace bokeh
