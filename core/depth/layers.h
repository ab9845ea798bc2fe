#pragma once

#include "depth/coarse_sheets.h"
#include "depth/composite.h"

namespace bokeh {

// Takes a picture to layers of depth, and blurs and composes those that are on coarse grids. The
// layers near focus are left to a pass.
class Layers {
  struct LevelStages {
    CoarseSheets::SheetStages sheet;
    Composite composite;
    PixelStage<Channels> lay_over;
    Enlarge enlarge;
  };

 public:
  // One worker's stages from the first coarse level to a finer one.
  class Enlarger {
   public:
    // A missing port stays so.
    Port connect(const Scene& scene, Port port, int level = 0);

   private:
    std::array<Enlarge, 2> steps_;
  };

  // One worker's stages for one colour, in the second sweep.
  struct Stages {
    BySide<ByLevel<LevelStages>> levels;
    Composite near_focus;
    CoarseSheets::SurroundingStages surroundings;
    PixelStage<Channels> backdrop;
    BySide<Enlarger> enlarge;
  };

  // At the first coarse level, unless they have been enlarged. Each is missing if it would be
  // empty.
  struct Composites {
    Port foreground;
    Port backdrop;  // the layers behind focus, and behind those a guess at what foregrounds hide
    Port over_subject;  // the part of the foreground that is well in front
  };

  Layers(Target target, Scheduler& scheduler, Lens& lens)
      : target_(target), scheduler_(scheduler), lens_(lens) {}

  // Plans the layers and marks where they lie, apart from under any subject. The input and the maps
  // must last through both sweeps.
  const Scene& plan(const Input& input, const Map& map, const Focus& focus,
                    const BlurRequest& request, const Fineness& fineness,
                    const Subject& subject = {});
  const Scene& scene() const { return scene_; }

  // The first sweep, as in CoarseSheets::fill().
  template <class Worker, class SheetsOf>
  void store(Workers<Worker>& workers, const SheetsOf& sheets_of) {
    coarse_.fill(scheduler_, scene_, workers, sheets_of);
  }

  // With a fringe, what hides what differs by colour, so green, red and blue each have a plan.
  int colours() const { return colours_; }
  const LayerPlan& plan_of(int colour) const { return plans_[colour]; }

  // A scene that is made on a coarse grid is not stored, and gives its `sheets` again. They must be
  // known within sheets_needed(), and have no cover elsewhere.
  Composites connect(Stages& stages, int colour, const Port& sheets = {}) const;
  Region sheets_needed() const;

  // The foreground and the backdrop at full size.
  Composites enlarge(Stages& stages, const Composites& coarse) const;

  // The pixels that a foreground with this mark can spill over.
  Region spilt_by(int mark, int colour) const;

 private:
  Port connect_backdrop(Stages& stages, const LayerPlan& plan, const Port& sheets) const;
  Port sheet_at(int level, Side side, Stages& stages, const Port& sheets) const;

  Target target_;
  Scheduler& scheduler_;
  Lens& lens_;
  std::array<LayerPlan, 3> plans_;
  int colours_ = 1;
  int first_over_subject_ = 1;
  CellMarker<DepthMarks> marks_;
  Scene scene_;
  CoarseSheets coarse_;
};

}  // namespace bokeh
