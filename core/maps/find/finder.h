// The entry point of the `find` option, which computes a frame's matte and depth maps with neural
// networks instead of taking them from the caller.
#pragma once

#include "maps/find/depth_holder.h"
#include "maps/find/ground.h"
#include "maps/find/matte_enlarger.h"
#include "maps/find/subject_finder.h"
#include "maps/map.h"
#include "maps/models/model_choice.h"

namespace bokeh {

// All the state that `find` keeps during a shot. A default-constructed FindMemory is the start of a
// shot. Nothing else affects the next frame: the classes that use it hold only scratch memory.
struct FindMemory {
  int least_view_side = 0;  // as for Viewer::look_at(); chosen at the first frame
  Viewer::Memory view;
  MotionTracker::Memory motion;
  SubjectFinder::Memory subject;
  DepthHolder::Memory depth;
  Ground ground;
  FloatImage matte;  // the previous frame's subject, which the camera's motion is fitted without
  bool was_fading = false;  // whether `track` was changing the subject in the previous frame

  // The steadied channels of Input::lamps, upright, for each run of a pass on the frame.
  std::vector<std::vector<FloatImage>> lamps;
  size_t lamp_runs = 0;  // how many of those the current frame has used
};

// The result of Finder::find().
struct Found {
  Maps maps;
  bool has_subject = false;
  Following person = Following::nothing;  // the state of the person whom `track` has picked
};

// Computes a frame's maps. It downsamples the frame to a View (see viewer.h), runs the matte and
// depth models on that, stabilises their results over time, and upsamples the matte.
class Finder {
 public:
  explicit Finder(Runner& runner)
      : runner_(runner),
        ops_(runner.target(), runner.scheduler()),
        viewer_(runner),
        tracker_(runner.target(), runner.scheduler()),
        subjects_(runner, viewer_, tracker_),
        enlarger_(runner),
        holder_(runner, viewer_, tracker_),
        judge_(runner.target(), runner.scheduler()) {}

  // Makes the frame's View and measures its Motion, which all the other methods work with. The view
  // is large enough for `matte_model`, which may be null, at this quality. `memory` must come from
  // frames of the same size and rotation, and from the same models.
  void look_at(const FrameToView& frame, const Model* matte_model, Quality quality,
               FindMemory& memory);

  const View& view() const { return viewer_.view(); }
  const Motion& motion() const { return tracker_.motion(); }

  // Returns the maps that params.find asks for, which are valid until the next frame. The matte has
  // the frame's size, and the depth maps have the view's. `given` is the caller's matte, if there
  // is one: it is merged with a found matte, or else it is the subject that the depth is found
  // behind. `is_new_point` is as in Casting.
  Found find(const bokeh_params& params, const ModelChoice& models, const std::optional<Map>& given,
             bool is_new_point, FindMemory& memory);

  // If find() has just added a given matte to some people, returns the median of a depth map over
  // those people alone.
  std::optional<float> depth_of_people(const Map& depth);

  // Returns a map of the frame as an upright image of this size. It is valid until the next call.
  const FloatImage& shrink(const Map& map, Size size);

  // Whether a matte of the frame has more than a speck in it.
  bool has_subject(const Map& matte);

  // Smooths the gains of boost=spots along the motion that find() has just measured, so that a
  // light near a threshold does not blink. Call it once for each run of a pass on the frame, such
  // as for each of its fields, in the same order for every frame.
  void steady_lamps(Store& lamps, FindMemory& memory);

 private:
  // A depth map, rotated from upright back to the orientation in which the frame is stored.
  struct StoredDepth {
    FloatImage values;
    Revision revision = 0;
  };

  void find_subject(const bokeh_params& params, const Model& model, const std::optional<Map>& given,
                    bool is_new_point, FindMemory& memory, Found& found);
  void add_to_subject(const Map& matte);
  void find_portrait_depth(const Model* model, Quality quality, bool is_changing,
                           FindMemory& memory, Maps& maps);
  float draw_background(const Model* model, Quality quality, bool is_changing, FindMemory& memory);
  const FloatImage& as_stored(const FloatImage& upright, const View& view);
  Map depth_map(const FloatImage& upright, const View& view, StoredDepth& stored);

  Runner& runner_;
  ImageOps ops_;
  Viewer viewer_;
  MotionTracker tracker_;
  SubjectFinder subjects_;
  MatteEnlarger enlarger_;
  DepthHolder holder_;
  FloatImage lamp_channel_;
  FigureJudge judge_;  // only measures a given matte
  Input input_;
  FoundSubject subject_;
  FloatImage people_;  // subject_.matte before a given matte was added; empty if it had no person
  Store shrunk_store_;
  FloatImage shrunk_;
  FloatImage scratch_;
  FloatImage upright_depth_;
  FloatImage turned_;
  StoredDepth depth_;   // backs Maps::depth
  StoredDepth behind_;  // backs Maps::behind_subject
};

}  // namespace bokeh
