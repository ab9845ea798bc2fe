#pragma once

#include <array>

#include "depth/halve.h"
#include "depth/scene.h"
#include "rows/pyramid.h"

namespace bokeh {

template <class Each>
using BySide = std::array<Each, 2>;
template <class Each>
using ByLevel = std::array<Each, Grids::kMaxLevel + 1>;

// The first sweep. It stores what reaches so far that tiles would mostly be repeating each other:
// the layers on coarse grids, and the surroundings of foregrounds, which stand in for what those
// hide. Each side of focus has its own sheets, so that nothing sharp gets mixed into them.
class CoarseSheets {
 public:
  // One worker's stages for reading.
  struct SheetStages {
    ReadStore read;
    PixelStage<Beyond> unpack;
  };

  struct SurroundingStages {
    Pyramid::Stages pyramid;
    Enlarge enlarge;
  };

  // One can see so many pixels in under a foreground's outline.
  void fill(Scheduler& scheduler, const Scene& scene, double see_through);

  // A side's layers from a level on, and where they have any cover.
  Port connect_sheet(SheetStages& stages, Side side, int level) const;
  Region region(Side side, int level) const;

  // At level 1: the light around foregrounds times a weight, and the weight.
  Port connect_surroundings(SurroundingStages& stages) const;

 private:
  struct SideStages {
    Halve<Beyond> halve;
    PixelStage<Channels> pack;
    StoreWriter writer;
  };

  struct Worker {
    Surfaces surfaces;
    SheetStages finer;
    BySide<SideStages> sides;
    Halve<Surroundings> surroundings;
    Reduce reduce_surroundings;
    StoreWriter stored;
  };

  void shape(Store& store, int level, int channels) const;
  Graph& connect_first_level(Worker& worker) const;
  Port connect_side(SideStages& stages, Port finer, Side side, int level) const;
  Beyond beyond(Side side, int level, int sheets) const;

  Scene scene_;
  BySide<ByLevel<Store>> sheets_;
  Pyramid surroundings_;  // from level 2 on
  Workers<Worker> workers_;
};

}  // namespace bokeh
