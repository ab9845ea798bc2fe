// Turns a depth model's occasional, arbitrarily scaled output into a temporally stable depth map.
#pragma once

#include "maps/find/viewer.h"
#include "maps/models/model.h"
#include "maps/motion/motion.h"

namespace bokeh {

// Produces a stable depth map, from about 0 (far) to 1 (near), with a model whose output has no
// fixed scale and which is too slow to run on every frame. It holds on to the last depth map, and
// runs the model again only when the picture has changed. Each new map is given the gain and offset
// that make it agree with the held map where the picture is unchanged, so that the background's
// blur does not pump when a nearer object enters the frame. Between runs, the held map moves with
// the camera.
class DepthHolder {
 public:
  // Converts the model's map, once normalised to span 0 to 1, to the held map's range:
  //   held = gain * normalised + offset
  struct Fit {
    float gain = 1;
    float offset = 0;
  };

  // A measure of fine detail: the mean absolute horizontal gradient of the grey image in each block
  // of an 8x6 grid, row by row.
  using Detail = std::array<float, size_t{8} * 6>;

  // A portrait's subject. The images have the view's size.
  struct Subject {
    const FloatImage& matte;     // all that stays sharp, behind which the depth is inpainted
    const FloatImage& in_focus;  // the part of that matte whose depth is the subject's depth
    bool is_changing = false;    // someone else is becoming the subject
  };

  // The state that carries over from one frame of a shot to the next. Images have the view's size.
  struct Memory {
    Model::State state;
    FloatImage grey;         // View::grey of the frame that the model last ran on
    FloatImage background;   // for that frame: 0 on and near the subject, and 1 elsewhere
    FloatImage normalised;   // the model's map of that frame, scaled to span 0 to 1
    FloatImage target;       // that map with `fit` applied, and inpainted behind the subject
    FloatImage held;         // the output, which approaches `target` over time
    CameraMotion since_run;  // leads from the current frame back to `grey`
    Fit fit;
    std::optional<float> subject_depth;  // the subject's median depth, if there was a subject
    int frames_since_run = 0;
    Detail detail{};  // measured at the first frame, or at the last global change of detail
    // A grey picture from up to kReferenceSeconds ago, on the flow's grid, to compare with.
    FloatImage reference;
    CameraMotion since_reference;  // leads from the current frame back to `reference`
    double reference_seconds = 0;  // the age of `reference`
    double unsettled_seconds = 0;  // time left in which new maps are not fitted to the held map
  };

  // `viewer` and `tracker` must have seen a frame before follow() is called for it.
  DepthHolder(Runner& runner, Viewer& viewer, MotionTracker& tracker)
      : viewer_(viewer), tracker_(tracker), ops_(runner.target(), runner.scheduler()) {}

  // Updates memory.held for this frame, running `model` if necessary. `subject` may be null.
  // With a subject, the result is the depth of the background, and is inpainted
  // behind the subject.
  void follow(const Model& model, Quality quality, const Subject* subject, Memory& memory);

 private:
  void watch_whole_picture(Memory& memory);
  bool is_replaced(Memory& memory);
  bool is_stale(const Model& model, const View& view, const Subject* subject, const Memory& memory);
  void renew(const Model& model, Quality quality, const Subject* subject, Memory& memory);
  void set_target(const Subject* subject, bool keeps_hidden, Memory& memory);
  Fit fit_to_held(const Memory& memory);
  void relax_range(double seconds, Memory& memory);

  Viewer& viewer_;
  MotionTracker& tracker_;
  ImageOps ops_;
  FloatImage background_;    // as in Memory, for this frame
  FloatImage same_;          // 1 where this frame and Memory::grey show the same background
  float same_fraction_ = 0;  // the unchanged fraction of the background that both frames show
  FloatImage earlier_grey_;  // Memory::grey and Memory::background, moved with the camera
  FloatImage earlier_background_;
  FloatImage scratch_;
  FloatImage fresh_;  // the model's new map, at the view's size
};

}  // namespace bokeh
