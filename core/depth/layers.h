#pragma once

#include "depth/coarse_sheets.h"
#include "depth/composite.h"

namespace bokeh {

// A picture as layers of depth, each blurred by its own radius and composed from near to far.
class Layers {
  struct LevelStages {
    CoarseSheets::SheetStages sheet;
    Composite composite;
    PixelStage<Channels> lay_over;
    Enlarge enlarge;
  };

  // Through one plan. With a fringe, red and blue have plans of their own.
  struct ColourStages {
    BySide<ByLevel<LevelStages>> levels;
    CoarseSheets::SurroundingStages surroundings;
    PixelStage<Channels> backdrop;
    BySide<Enlarge> enlarge;
    Composite fine;
    PixelStage<Finish> finish;
  };

 public:
  // One worker's stages for the second sweep.
  struct Stages {
    Surfaces surfaces;
    std::array<ColourStages, 3> colours;
    PixelStage<Channels> join;
  };

  Layers(Target target, Scheduler& scheduler, Lens& lens)
      : target_(target), scheduler_(scheduler), lens_(lens) {}

  // Plans the layers, and makes the first sweep. The input and the map must last through the second.
  void prepare(const Input& input, const Map& map, const Focus& focus, const BlurRequest& request,
               const Fineness& fineness);

  // As LayerOps::finish gives it.
  Port connect(Stages& stages) const;

  // Where the second sweep reads the picture, and how far around a tile.
  Region at_full_size() const;
  int border() const { return plans_[0].reach(plans_[0].fine()).x + kBlock; }

 private:
  Port connect_colour(ColourStages& stages, const LayerPlan& plan, const Port& sheets) const;
  Port connect_level(ColourStages& stages, const LayerPlan& plan, Side side, int level,
                     const Port& nearer = {}) const;
  Port connect_foreground(ColourStages& stages, const LayerPlan& plan) const;
  Port connect_backdrop(ColourStages& stages, const LayerPlan& plan) const;

  Target target_;
  Scheduler& scheduler_;
  Lens& lens_;
  std::array<LayerPlan, 3> plans_;  // for green, red and blue: the same layers, with other taps
  int colours_ = 1;
  CellMarker<DepthMarks> marks_;
  Scene scene_;
  CoarseSheets coarse_;
};

}  // namespace bokeh
