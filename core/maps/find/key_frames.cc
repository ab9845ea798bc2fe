#include "maps/find/key_frames.h"

#include <algorithm>
#include <cmath>

#include "maps/find/crop.h"
#include "maps/find/tuning.h"

namespace bokeh {

namespace {

using namespace find_tuning;

// The crop's share of the picture.
double crop_share(const KeyFramer::Memory& memory) {
  const auto [width, height] = memory.crop.size();
  return 1.0 * width * height / memory.state.size.width / memory.state.size.height;
}

}  // namespace

const FloatImage& KeyFramer::find(const Model& model, Quality quality, Memory& memory) {
  const Motion& motion = tracker_.motion();
  if (quality == Quality::exact || memory.picture.empty()) {
    make_key(model, quality, true, memory);
    // Only now is the subject's size known.
    if (quality == Quality::draft && crop_share(memory) < kSmallCrop) {
      memory.state = {memory.state.size, {}};
      make_key(model, quality, true, memory);
    }
    return memory.matte;
  }

  // If the previous frame was the key frame, the flow to it is known already.
  if (memory.frames_since_key > 0) flows_.measure(motion.pyramid, memory.picture, to_key_);
  const Flow& to_key = memory.frames_since_key > 0 ? to_key_ : motion.flow;
  if (!motion.is_repeat) {
    const KeyFrameLimits& limits = quality == Quality::draft ? kDraftLimits : kNormalLimits;
    const Misfit misfit = measure_misfit(to_key, memory);
    ++memory.frames_since_key;
    ++memory.frames_since_whole;
    const bool may_have_newcomer = memory.changed_outside + misfit.outside > kChangeOutsideCrop;
    if (may_have_newcomer || misfit.at_subject > limits.misfit ||
        memory.frames_since_key >= limits.frames) {
      memory.changed_outside += misfit.outside;
      make_key(model, quality, may_have_newcomer || memory.frames_since_whole >= kMostCroppedFrames,
               memory);
      return memory.matte;
    }
  }
  flows_.resize(to_key, memory.matte.size(), enlarged_flow_);
  flows_.warp(memory.matte, enlarged_flow_, carried_);
  return carried_;
}

// Counts the pixels that the warped key frame gets wrong. Those deep inside the subject are left
// out, because a change there, such as a moving mouth, does not move the outline.
KeyFramer::Misfit KeyFramer::measure_misfit(const Flow& to_key, const Memory& memory) {
  const Motion& motion = tracker_.motion();
  const FloatImage& grey = motion.pyramid.finest();
  FloatImage& interior = scratch_;
  flows_.warp(memory.picture.finest(), to_key, warped_);
  flows_.warp(memory.small_matte, to_key, carried_);
  ops_.erode(carried_, kOutlineReach, interior);

  const Rect crop = scaled(memory.crop, memory.state.size, grey.size());
  const float least_difference = std::max(kMisfitDifference, motion.noise);
  int everywhere = 0;
  int in_crop = 0;
  int subject = 0;
  for (int y = 0; y < grey.height(); ++y) {
    const auto count_wrong = [&](Span columns) {
      const float* real = grey.row(y);
      const float* predicted = warped_.row(y);
      const float* inside = interior.row(y);
      int count = 0;
      for (int x = columns.begin; x < columns.end; ++x)
        count += (std::abs(real[x] - predicted[x]) > least_difference ? 1 : 0) *
                 (inside[x] < 0.9F ? 1 : 0);
      return count;
    };
    everywhere += count_wrong({0, grey.width()});
    if (y >= crop.rows.begin && y < crop.rows.end) in_crop += count_wrong(crop.columns);
    subject += static_cast<int>(std::count_if(carried_.row(y), carried_.row(y) + grey.width(),
                                              [](float alpha) { return alpha > 0.5F; }));
  }
  const auto pixels = static_cast<float>(grey.count());
  return {
      static_cast<float>(in_crop) / std::max(static_cast<float>(subject), kLeastSubject * pixels),
      static_cast<float>(everywhere - in_crop) / pixels};
}

// Runs the model on the current frame, and makes that the key frame.
void KeyFramer::make_key(const Model& model, Quality quality, bool is_whole, Memory& memory) {
  const View& view = viewer_.view();
  const Size usual_size = model.input_size(view.aspect, quality);
  if (!memory.picture.empty())
    memory.is_small = crop_share(memory) < (memory.is_small ? kCropSlack : 1) * kSmallCrop;
  const Size size = quality == Quality::draft && !memory.is_small && !memory.is_inflexible
                        ? model.input_size(view.aspect, quality, kDraftScale)
                        : usual_size;
  const Rect part = is_whole || size != memory.state.size ? rect_of(size) : memory.crop;
  try {
    run_model(model, size, part, memory);
    if (is_cut_off(memory.matte, size, part)) run_model(model, size, rect_of(size), memory);
  } catch (const Error& failure) {
    // A user's model may need sizes that its description does not state.
    if (failure.status() != BOKEH_ERROR_INVALID || part == rect_of(usual_size)) throw;
    memory.is_inflexible = true;
    memory.state = {};
    run_model(model, usual_size, rect_of(usual_size), memory);
  }
  solidify_doubt(memory.matte);

  memory.picture = tracker_.motion().pyramid;
  memory.frames_since_key = 0;
  ops_.resize(memory.matte, memory.picture.finest().size(), memory.small_matte);
  const std::optional<int> alignment =
      memory.is_inflexible ? std::nullopt : model.crop_alignment(memory.state);
  memory.crop = alignment
                    ? crop_around(memory.small_matte, memory.state.size, *alignment, memory.crop)
                    : rect_of(memory.state.size);
}

// Runs the model on a part of the view at this size. The matte is 0 outside that part.
void KeyFramer::run_model(const Model& model, Size size, Rect part, Memory& memory) {
  model.run(ops_, viewer_.colours_for(size), size, part, memory.state, scratch_);
  ops_.resize(scratch_, viewer_.view().size(), memory.matte);
  if (part != rect_of(size)) return;
  memory.frames_since_whole = 0;
  memory.changed_outside = 0;
}

// Hair gives thin bands of partial alpha. A wide area of partial alpha means instead that the model
// is uncertain, and is made opaque so that it stays sharp. A morphological opening (erode, then
// dilate) removes the thin bands and leaves the wide areas.
void KeyFramer::solidify_doubt(FloatImage& matte) {
  ops_.erode(matte, kDoubtReach, scratch_);
  ops_.dilate(scratch_, kDoubtReach, scratch_);
  ops_.transform(matte, matte.size(), [&](size_t i) {
    return std::max(ramp(matte[i], 0, 1), ramp(scratch_[i], kDoubt / 2, kDoubt));
  });
}

}  // namespace bokeh
