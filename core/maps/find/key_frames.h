// Runs the matte model on key frames only, and carries its matte to the frames between them.
#pragma once

#include "maps/find/tuning.h"
#include "maps/find/viewer.h"
#include "maps/models/model.h"
#include "maps/motion/motion.h"

namespace bokeh {

// Gives each frame a matte while running the model as little as it can.
//
// The last key frame is warped to the current frame by optical flow. As long as the warped picture
// matches the real one around the subject, the key frame's matte is warped in the same way and
// used. Once it does not, or after a few frames at the latest, the current frame becomes a key
// frame. The model then sees only a crop around the people, except when the rest of the picture has
// changed or has not been looked at for a while. All of this depends on the pictures alone, and
// never on the clock or on a later frame.
//
// At Quality::exact, every frame is a key frame and nothing is cropped.
class KeyFramer {
 public:
  struct Memory {
    Model::State state;      // a recurrent model's memory
    FlowPyramid picture;     // the last key frame
    FloatImage matte;        // its matte, at the view's size
    FloatImage small_matte;  // the same on the flow's grid
    Rect crop;               // what the model sees of the next key frame, in the model's pixels
    int frames_since_key = 0;
    int frames_since_whole = 0;  // since the model saw the whole picture
    float changed_outside = 0;   // the share of the picture that has changed outside the crop
    // The row of kDraftScales that suits the people's size.
    size_t draft_scale = find_tuning::kDraftScaleForSearch;
    bool is_inflexible =
        false;  // the model gave an error for another size, so it gets its usual one
  };

  // `viewer` and `tracker` must already have been given the frame that find() is called for.
  KeyFramer(Runner& runner, Viewer& viewer, const MotionTracker& tracker)
      : viewer_(viewer),
        tracker_(tracker),
        ops_(runner.target(), runner.scheduler()),
        flows_(runner.target(), runner.scheduler()) {}

  // Returns the current frame's matte at the view's size. It is valid until the next call.
  const FloatImage& find(const Model& model, Quality quality, Memory& memory);

 private:
  // Where the warped key frame differs from the current frame.
  struct Misfit {
    float at_subject = 0;  // within the crop, as a share of the subject's area
    float outside = 0;     // outside the crop, as a share of the picture
  };

  void start_shot(const Model& model, Quality quality, Memory& memory);
  Misfit measure_misfit(const Flow& to_key, const Memory& memory);
  void make_key(const Model& model, Quality quality, bool is_whole, Memory& memory);
  void run_model(const Model& model, Size size, Rect part, int first_passes, Memory& memory);
  void solidify_doubt(FloatImage& matte);

  Viewer& viewer_;
  const MotionTracker& tracker_;
  ImageOps ops_;
  OpticalFlow flows_;
  Flow to_key_;
  Flow enlarged_flow_;
  FloatImage carried_;        // the key frame's matte, warped to the current frame
  FloatImage small_carried_;  // the same on the flow's grid
  FloatImage warped_;
  FloatImage wrong_;  // 1 where the warped key frame differs from the current frame, and else 0
  FloatImage scratch_;
};

}  // namespace bokeh
