// The part of a depth blur that all qualities share: planning the layers, and blurring those on
// coarse grids. scene_ops.h defines layers and sheets, and layer_ops.h defines composites.
#pragma once

#include "passes/depth/coarse_sheets.h"
#include "passes/depth/layer_ops.h"

namespace bokeh {

// Divides a picture into layers by its depth, and blurs and composites the layers that are held at
// a reduced resolution. The layers near the focus are left to the calling pass.
//
// For each frame, a pass calls plan() and store() once, and then calls compose() for each row
// graph that it builds to write the output.
class Layers {
 public:
  // Composites at the first coarse level. Each is missing if it would be empty.
  struct Composites {
    // The layers in front of the focus.
    Port foreground;
    // The layers behind the focus, with gaps filled by an inpainted guess at what foregrounds hide.
    Port backdrop;
    // The foreground layers that are far enough in front to spread over a portrait's subject.
    Port over_subject;
  };

  Layers(Runner& runner, Lens& lens) : runner_(runner), lens_(lens) {}

  // Plans the layers, and marks the cells in which they occur, except under a subject. The Scene
  // points to the input and the maps, which must stay valid until the pass has finished.
  const Scene& plan(const Input& input, const Map& map, const Focus& focus,
                    const BlurRequest& request, const Fineness& fineness,
                    const Subject& subject = {});
  const Scene& scene() const { return scene_; }

  // Runs the first sweep, which stores the layers for the coarse grids. sheets(graph) must give the
  // scene's front and back sheets.
  void store(FunctionRef<Port(Graph&)> sheets) { coarse_.fill(runner_, scene_, sheets); }

  // The sheets at the scene's own level are not stored, so the second sweep computes them again.
  // sheets_needed() is the region in which it needs them. needed_part() confines newly made sheets
  // to that region, with zero coverage outside.
  Region sheets_needed() const;
  Port needed_part(Graph& graph, const Port& sheets) const;

  // Blurs and composites the coarse layers of one plan. `colour` is below colours(), and `sheets`
  // are the scene's sheets at its own level.
  Composites compose(Graph& graph, int colour, const Port& sheets) const;

  // Upsamples a port from the first coarse level to `level`. A missing port stays missing.
  Port enlarged(Graph& graph, const Port& coarse, int level = 0) const;

  // The number of plans. With a fringe (chromatic aberration) each colour has its own radii, so
  // occlusion differs by colour too. There are then three plans: green, red and blue, in that
  // order. Otherwise one plan serves all colours.
  int colours() const { return colours_; }
  const LayerPlan& plan_of(int colour) const { return plans_[colour]; }

  // Takes the blurred light of each plan, and gives one picture with each colour from its own plan.
  Port join_colours(Graph& graph, const std::array<Port, 3>& lights) const;

  // The full-size pixels that the coarse foreground layers can spread over, from cells with `mark`.
  Region spilt_by(int mark, int colour) const;

 private:
  Port compose_backdrop(Graph& graph, const LayerPlan& plan, const Port& sheets) const;
  Port sheet_at(Graph& graph, int level, Side side, const Port& sheets) const;

  Runner& runner_;
  Lens& lens_;
  std::array<LayerPlan, 3> plans_;
  int colours_ = 1;
  int first_over_subject_ = 1;
  CellMarker<DepthMarks> marks_;
  Scene scene_;
  CoarseSheets coarse_;
};

}  // namespace bokeh
