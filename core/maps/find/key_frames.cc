#include "maps/find/key_frames.h"

#include <algorithm>
#include <cmath>

#include "maps/find/crop.h"

namespace bokeh {

namespace {

using namespace find_tuning;

const KeyFrameLimits& limits_of(Quality quality) {
  return quality == Quality::draft ? kDraftLimits : kNormalLimits;
}

// The fraction of the pixels that are above a half.
float share_above_half(const FloatImage& image) {
  const auto count = std::ranges::count_if(std::span(image.row(0), image.count()),
                                           [](float value) { return value > 0.5F; });
  return static_cast<float>(count) / static_cast<float>(image.count());
}

// Returns the row of kDraftScales for people who fill the fraction `subject` of the picture.
// `before` is the row that has been in use, if any has.
size_t draft_scale_for(float subject, std::optional<size_t> before) {
  if (subject == 0) return kDraftScaleForSearch;
  const auto row_for = [](float share) -> size_t {
    return std::ranges::count_if(kDraftScales,
                                 [=](DraftScale row) { return row.subject <= share; }) -
           1;
  };
  if (!before) return row_for(subject);
  return std::clamp(*before, row_for(subject / kDraftScaleSlack),
                    row_for(subject * kDraftScaleSlack));
}

// Puts memory.crop around the people in `matte`, if the model can run on a crop at all.
void move_crop(const Model& model, const FloatImage& matte, KeyFramer::Memory& memory) {
  const std::optional<int> alignment =
      memory.is_inflexible ? std::nullopt : model.crop_alignment(memory.state);
  memory.crop = alignment ? crop_around(matte, memory.state.size, *alignment, memory.crop)
                          : rect_of(memory.state.size);
}

}  // namespace

const FloatImage& KeyFramer::find(const Model& model, Quality quality, Memory& memory) {
  const Motion& motion = tracker_.motion();
  if (memory.picture.empty()) {
    start_shot(model, quality, memory);
    return memory.matte;
  }
  if (quality == Quality::exact) {
    make_key(model, quality, true, memory);
    return memory.matte;
  }

  // If the previous frame was the key frame, the flow to it is known already.
  if (memory.frames_since_key > 0) flows_.measure(motion.pyramid, memory.picture, to_key_);
  const Flow& to_key = memory.frames_since_key > 0 ? to_key_ : motion.flow;
  if (!motion.is_repeat) {
    const KeyFrameLimits& limits = limits_of(quality);
    flows_.warp(memory.small_matte, to_key, small_carried_);
    const Misfit misfit = measure_misfit(to_key, memory);
    ++memory.frames_since_key;
    ++memory.frames_since_whole;
    const bool may_have_newcomer = memory.changed_outside + misfit.outside > kChangeOutsideCrop;
    if (may_have_newcomer || misfit.at_subject > limits.misfit ||
        memory.frames_since_key >= limits.frames) {
      memory.changed_outside += misfit.outside;
      move_crop(model, small_carried_, memory);
      make_key(model, quality, may_have_newcomer || memory.frames_since_whole >= kMostCroppedFrames,
               memory);
      return memory.matte;
    }
  }
  flows_.resize(to_key, memory.matte.size(), enlarged_flow_);
  flows_.warp(memory.matte, enlarged_flow_, carried_);
  return carried_;
}

void KeyFramer::start_shot(const Model& model, Quality quality, Memory& memory) {
  make_key(model, quality, true, memory);
  // Only now is the people's size known. If they need a larger picture, the model starts again.
  if (quality != Quality::draft || memory.draft_scale >= kDraftScaleForSearch) return;
  memory.state = {memory.state.size, {}};
  make_key(model, quality, true, memory);
}

// Counts the pixels that the warped key frame gets wrong. Those deep inside the subject are left
// out, because a change there, such as a moving mouth, does not move the outline.
KeyFramer::Misfit KeyFramer::measure_misfit(const Flow& to_key, const Memory& memory) {
  const Motion& motion = tracker_.motion();
  const FloatImage& grey = motion.pyramid.finest();
  const Size grid = grey.size();
  flows_.warp(memory.picture.finest(), to_key, warped_);
  const float least_difference = std::max(kMisfitDifference, motion.noise);
  ops_.transform(wrong_, grid, [&, least_difference](size_t i) {
    return std::abs(grey[i] - warped_[i]) > least_difference ? 1.0F : 0.0F;
  });

  // Start from the wrong pixels outside the subject's interior, and spread to their wrong
  // neighbours.
  FloatImage& counted = scratch_;
  ops_.erode(small_carried_, kOutlineReach, counted);
  ops_.transform(counted, grid, [&](size_t i) { return counted[i] < 0.9F ? wrong_[i] : 0; });
  for (int step = 0; step < kSpreadingSteps; ++step) {
    ops_.dilate(counted, kSpreadingReach, counted);
    ops_.transform(counted, grid, [&](size_t i) { return counted[i] * wrong_[i]; });
  }

  const Rect crop = scaled(memory.crop, memory.state.size, grid);
  int in_crop = 0;
  for (int y = crop.rows.begin; y < crop.rows.end; ++y) {
    const std::span row(counted.row(y) + crop.columns.begin, crop.columns.size());
    in_crop += static_cast<int>(std::ranges::count(row, 1.0F));
  }
  const float share_in_crop = static_cast<float>(in_crop) / static_cast<float>(grey.count());
  return {.at_subject = share_in_crop / std::max(share_above_half(small_carried_), kLeastSubject),
          .outside = share_above_half(counted) - share_in_crop};
}

// Runs the model on the current frame, and makes that the key frame.
void KeyFramer::make_key(const Model& model, Quality quality, bool is_whole, Memory& memory) {
  const View& view = viewer_.view();
  const Size usual_size = model.input_size(view.aspect, quality);
  const bool is_first = memory.picture.empty();
  const bool shrinks = quality == Quality::draft && !memory.is_inflexible;
  const Size size =
      model.input_size(view.aspect, quality, shrinks ? kDraftScales[memory.draft_scale].scale : 1);
  // When start_shot() starts a draft again for small people, the model gets all its passes, because
  // it is least certain of them.
  const bool is_thorough = quality == Quality::exact || memory.draft_scale < kDraftScaleForSearch;
  const int first_passes = is_thorough ? Model::kPassesToSettle : limits_of(quality).first_passes;
  const Rect part = is_whole || size != memory.state.size ? rect_of(size) : memory.crop;
  try {
    run_model(model, size, part, first_passes, memory);
    if (is_cut_off(memory.matte, size, part))
      run_model(model, size, rect_of(size), first_passes, memory);
  } catch (const Error& failure) {
    // A user's model may need sizes that its description does not state.
    if (failure.status() != BOKEH_ERROR_INVALID || part == rect_of(usual_size)) throw;
    memory.is_inflexible = true;
    memory.state = {};
    run_model(model, usual_size, rect_of(usual_size), first_passes, memory);
  }
  solidify_doubt(memory.matte);

  memory.picture = tracker_.motion().pyramid;
  memory.frames_since_key = 0;
  ops_.resize(memory.matte, memory.picture.finest().size(), memory.small_matte);
  move_crop(model, memory.small_matte, memory);
  memory.draft_scale = draft_scale_for(share_above_half(memory.small_matte),
                                       is_first ? std::nullopt : std::optional(memory.draft_scale));
}

// Runs the model on a part of the view at this size. The matte is 0 outside that part.
void KeyFramer::run_model(const Model& model, Size size, Rect part, int first_passes,
                          Memory& memory) {
  model.run(ops_, viewer_.colours_for(size), size, part, memory.state, scratch_, first_passes);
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
