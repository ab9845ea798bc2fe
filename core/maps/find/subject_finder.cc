#include "maps/find/subject_finder.h"

#include <algorithm>

#include "maps/find/tuning.h"

namespace bokeh {

const FoundSubject& SubjectFinder::find(const Model& model, Quality quality, const Casting& casting,
                                        Memory& memory) {
  const View& view = viewer_.view();
  // Where the flow explains the picture, a change in the matte is only the model's flicker or the
  // step from one key frame to the next, so it is taken up slowly.
  tracker_.steady(keys_.find(model, quality, memory.keys), find_tuning::kStillShare, memory.steady);
  subject_.matte = memory.steady;
  if (casting.limit != nullptr) {
    // A drawn or tracked matte has no hair, so the found matte may reach a little beyond it.
    const int side = std::max(view.size().width, view.size().height);
    const int reach = 1 + static_cast<int>(find_tuning::kBeyondLimit * side);
    ops_.dilate(*casting.limit, reach, reach_);
    ops_.box_blur(reach_, (reach + 2) / 3, reach_);
    ops_.transform(subject_.matte, view.size(),
                   [&](size_t i) { return memory.steady[i] * reach_[i]; });
  }
  subject_.box = judge_.judge(view, casting, subject_.matte, memory.figures);
  subject_.is_changing = judge_.is_fading();
  if (casting.keeps_everyone || casting.is_new_point) memory.passers = {};
  passers_.apply(view, tracker_.motion(), memory.steady, judge_.dropped(), subject_.matte,
                 memory.passers);
  return subject_;
}

}  // namespace bokeh
