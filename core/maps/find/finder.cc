// Runs the steps of `find` for one frame: the view, the subject's matte, and then the depth.
#include "maps/find/finder.h"

#include <cmath>
#include <utility>

#include "base/map_kinds.h"

namespace bokeh {

using namespace find_tuning;

namespace {

// The view, the small copy of the frame that all maps are worked out on, must be large enough to
// hold nearly all the detail of the matte model's output. Returns the least longer side for that.
int least_view_side(const Model* matte_model, Quality quality) {
  if (matte_model == nullptr) return kLeastViewSide;
  const bool is_draft = quality == Quality::draft;
  const double scale = is_draft ? kDraftScales[kDraftScaleForSearch].scale : 1;
  const int model_side = matte_model->input_size(1, Quality::normal, scale).width;
  return std::max(is_draft ? kLeastDraftViewSide : kLeastViewSide, model_side * 5 / 6);
}

}  // namespace

void Finder::look_at(const FrameToView& frame, const Model* matte_model, Quality quality,
                     FindMemory& memory) {
  // The view keeps its size throughout a shot, even if the quality changes.
  if (memory.least_view_side == 0) memory.least_view_side = least_view_side(matte_model, quality);
  input_ = frame.input;
  viewer_.look_at(frame, memory.least_view_side, memory.view);
  tracker_.track(view().grey, memory.matte, memory.motion);
  // A frame that had no spots leaves nothing to smooth the next frame's spots with.
  memory.lamps.resize(std::exchange(memory.lamp_runs, 0));
}

Found Finder::find(const bokeh_params& params, const ModelChoice& models,
                   const std::optional<Map>& given, bool is_new_point, FindMemory& memory) {
  const auto quality = static_cast<Quality>(params.quality);
  Found found;
  found.maps.is_found = true;
  if (!has_matte(params)) {
    holder_.follow(*models.depth(), quality, nullptr, memory.depth);
    found.maps.depth = depth_map(memory.depth.held, view(), depth_);
    return found;
  }

  if (finds_matte(params)) {
    find_subject(params, *models.matte(), given, is_new_point, memory, found);
  } else {
    subject_ = {};
    subject_.matte.reshape(view().size());
  }
  people_.reshape({});
  if (given && params.merge == BOKEH_MERGE_ADD) add_to_subject(*given);
  memory.matte = subject_.matte;
  // An inverted matte hides people, and must do so from their first frame on, without a fade.
  found.has_subject = subject_.box || (!has_depth(params) && params.invert != 0);
  // The first frame after a fade is the first that shows the new subject alone, so it counts as a
  // change too.
  const bool is_fading = found.maps.subject_is_fading;
  const bool is_changing = std::exchange(memory.was_fading, is_fading) || is_fading || is_new_point;
  if (finds_depth(params))
    find_portrait_depth(models.depth(), quality, is_changing, memory, found.maps);
  return found;
}

// Fills subject_ with the people, and `found` with their matte at the frame's size.
void Finder::find_subject(const bokeh_params& params, const Model& model,
                          const std::optional<Map>& given, bool is_new_point, FindMemory& memory,
                          Found& found) {
  const bool is_limited = given && params.merge == BOKEH_MERGE_LIMIT;
  // With an inverted matte the blur is used to hide people, so no figure may be dropped from it.
  Casting casting = {.chosen = {},
                     .keeps_everyone = is_limited || (!has_depth(params) && params.invert != 0),
                     .follows = params.track != 0 && params.autofocus != 0,
                     .is_new_point = is_new_point,
                     .fade_seconds = params.ease,
                     .limit = is_limited ? &shrink(*given, view().size()) : nullptr};
  if (params.autofocus != 0) casting.chosen = view().point_at(params.focus_x, params.focus_y);
  subject_ = subjects_.find(model, static_cast<Quality>(params.quality), casting, memory.subject);
  found.maps.subject_is_fading = subject_.is_changing && memory.subject.figures.has_followed;
  found.person = memory.subject.figures.lock.state();
  const int softness = model.description().softness;
  found.maps.matte =
      enlarger_.enlarge(input_, view(), as_stored(subject_.matte, view()), std::max(softness, 1),
                        std::min(kToe * static_cast<float>(softness), 0.4F),
                        given && !is_limited ? &*given : nullptr);
}

// Unites subject_ with a given matte. The focus stays on the people. Only if there are none does
// the given matte's largest figure take their place.
void Finder::add_to_subject(const Map& matte) {
  if (subject_.box) people_ = subject_.matte;
  const FloatImage& added = shrink(matte, view().size());
  ops_.transform(subject_.matte, added.size(),
                 [&](size_t i) { return std::max(subject_.matte[i], added[i]); });
  if (subject_.box) return;
  FigureJudge::Memory none;
  subject_.box = judge_.judge(view(), {}, scratch_ = added, none);
}

std::optional<float> Finder::depth_of_people(const Map& depth) {
  if (people_.empty()) return {};
  return ops_.quantile(shrink(depth, people_.size()), 0.5F, &people_);
}

bool Finder::has_subject(const Map& matte) {
  FigureJudge::Memory none;
  return judge_.judge(view(), {}, scratch_ = shrink(matte, view().size()), none).has_value();
}

const FloatImage& Finder::shrink(const Map& map, Size size) {
  const int halvings = std::max(view().halvings - map.halvings, 0);
  shrunk_store_.reshape(std::ldexp(map.picture.width(), -halvings),
                        std::ldexp(map.picture.height(), -halvings), 1, 0);
  shrunk_store_.fill(runner_, [&](Graph& graph) {
    return reduce_times(graph, read_map_as_stored(graph, map, Edge::clamp), halvings);
  });
  shrunk_.reshape(shrunk_store_.area().size());
  for (int y = 0; y < shrunk_.height(); ++y)
    std::copy_n(shrunk_store_.row(y, 0)[0], shrunk_.width(), shrunk_.row(y));
  ops_.turn(shrunk_, view().quarter_turns, scratch_);
  ops_.resize(scratch_, size, shrunk_);
  return shrunk_;
}

// Fills the depth maps of a portrait of subject_. `is_changing` is as in DepthHolder::Subject.
void Finder::find_portrait_depth(const Model* model, Quality quality, bool is_changing,
                                 FindMemory& memory, Maps& maps) {
  const float subject_depth = draw_background(model, quality, is_changing, memory);
  maps.behind_subject = depth_map(upright_depth_, view(), behind_);
  ops_.transform(upright_depth_, view().size(), [&](size_t i) {
    return subject_.matte[i] > 0.5F ? subject_depth : upright_depth_[i];
  });
  maps.depth = depth_map(upright_depth_, view(), depth_);
  if (subject_.box) maps.subject_depth = subject_depth;
}

void Finder::steady_lamps(Store& lamps, FindMemory& memory) {
  const View& view = viewer_.view();
  const Size size = {static_cast<int>(std::ceil(lamps.width())),
                     static_cast<int>(std::ceil(lamps.height()))};
  if (memory.lamps.size() == memory.lamp_runs) memory.lamps.emplace_back();
  std::vector<FloatImage>& steady = memory.lamps[memory.lamp_runs++];
  steady.resize(lamps.channels());
  for (int c = 0; c < lamps.channels(); ++c) {
    lamp_channel_.reshape(size);
    for (int y = 0; y < size.height; ++y)
      std::copy_n(lamps.row(y, 0)[c], size.width, lamp_channel_.row(y));
    if (view.quarter_turns != 0) ops_.turn(lamp_channel_, view.quarter_turns, turned_);
    tracker_.steady(view.quarter_turns != 0 ? turned_ : lamp_channel_, kStillLampShare, steady[c]);
    const FloatImage& result = as_stored(steady[c], view);
    for (int y = 0; y < size.height; ++y)
      std::copy_n(result.row(y), size.width, lamps.row(y, 0)[c]);
  }
}

// Writes the depth of the background, including the part behind the subject, to upright_depth_. It
// comes from `model`, or from the synthetic Ground if `model` is null. Returns the subject's own
// depth, from 0 (far) to 1 (near).
float Finder::draw_background(const Model* model, Quality quality, bool is_changing,
                              FindMemory& memory) {
  const View& view = viewer_.view();
  const std::optional<Rect>& box = subject_.box;
  if (model == nullptr) {
    memory.ground.draw(view, box, upright_depth_);
    return kGroundSubject;
  }
  const DepthHolder::Subject subject = {.matte = subject_.matte,
                                        .in_focus = people_.empty() ? subject_.matte : people_,
                                        .is_changing = is_changing};
  holder_.follow(*model, quality, &subject, memory.depth);
  upright_depth_ = memory.depth.held;
  float depth = memory.depth.subject_depth.value_or(kGroundSubject);
  // A model seldom gives the floor exactly the depth of the person who stands on it, which would
  // leave the floor at their feet slightly blurred. So use the depth of the floor just below the
  // subject's box as the subject's depth, provided that the two roughly agree.
  if (box && shows_feet(*box, view.size().height)) {
    const auto [columns, rows] = *box;
    const float floor = upright_depth_.row(rows.end)[(columns.begin + columns.end) / 2];
    depth += (floor - depth) * ramp(std::abs(floor - depth), 2 * kFloorAgrees, kFloorAgrees);
  }
  return std::clamp(depth, 0.0F, 1.0F);
}

// Rotates an upright image back to the orientation in which the frame is stored. The result is
// valid until the next call.
const FloatImage& Finder::as_stored(const FloatImage& upright, const View& view) {
  if (view.quarter_turns == 0) return upright;
  ops_.turn(upright, 4 - view.quarter_turns, turned_);
  return turned_;
}

// Copies an upright depth image into `stored`, in the frame's orientation, and returns a Map that
// points to it. The revision changes only if the values do. The synthetic Ground is often identical
// from frame to frame, and is then upsampled only once.
Map Finder::depth_map(const FloatImage& upright, const View& view, StoredDepth& stored) {
  if (const FloatImage& values = as_stored(upright, view); values != stored.values) {
    stored.values = values;
    stored.revision = new_revision();
  }
  const auto [width, height] = stored.values.size();
  const Plane plane = {reinterpret_cast<std::byte*>(stored.values.row(0)),
                       ptrdiff_t{sizeof(float)} * width, width, height,
                       SampleFormat{.bytes = sizeof(float)}};
  return {.picture = Picture::grey(plane), .revision = stored.revision, .halvings = view.halvings};
}

}  // namespace bokeh
