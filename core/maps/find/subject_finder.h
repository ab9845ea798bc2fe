// Computes the subject's matte at the view's size: the first of the two model steps in `find`.
#pragma once

#include "maps/find/figures.h"
#include "maps/find/key_frames.h"
#include "maps/find/passers_by.h"

namespace bokeh {

// The people who are to stay sharp, in the view's pixels.
struct FoundSubject {
  FloatImage matte;          // alpha, from 0 to 1
  std::optional<Rect> box;   // the bounding box of the largest figure, if there is one
  bool is_changing = false;  // some figure is fading in or out
};

// Gets the view's matte from a KeyFramer, smooths it along the motion to remove flicker, and
// removes unwanted figures (connected components, see figures.h) from it.
class SubjectFinder {
 public:
  struct Memory {
    KeyFramer::Memory keys;
    FloatImage steady;  // the previous frame's filtered matte, before any figure was removed
    FigureJudge::Memory figures;
    PasserFilter::Memory passers;
  };

  // `viewer` and `tracker` must have seen a frame before find() is called for it.
  SubjectFinder(Runner& runner, Viewer& viewer, MotionTracker& tracker)
      : viewer_(viewer),
        tracker_(tracker),
        ops_(runner.target(), runner.scheduler()),
        keys_(runner, viewer, tracker),
        judge_(runner.target(), runner.scheduler()) {}

  // Returns the subject in the current frame, and updates `memory`, the state of the shot.
  // `casting` names figures that must be kept. The result is valid until the next call.
  const FoundSubject& find(const Model& model, Quality quality, const Casting& casting,
                           Memory& memory);

 private:
  const Viewer& viewer_;
  MotionTracker& tracker_;
  ImageOps ops_;
  FloatImage reach_;  // Casting::limit, widened
  KeyFramer keys_;
  FigureJudge judge_;
  PasserFilter passers_;
  FoundSubject subject_;
};

}  // namespace bokeh
