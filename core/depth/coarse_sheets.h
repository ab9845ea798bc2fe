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
// hide. Each side of focus has its own sheet, so that nothing sharp gets mixed into it.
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

  // One worker's stages for storing.
  struct Storer {
    struct SideStages {
      Halve<Beyond> halve;
      PixelStage<Beyond> pack;
      StoreWriter writer;
    };

    BySide<SideStages> sides;
    Halve<Surroundings> surroundings;
    Reduce reduce_surroundings;
    SheetStages finer;
    StoreWriter stored;
  };

  // sheets_of(worker) is the scene's two sheets, at its level. A Worker has a `Storer storer`.
  template <class Worker, class SheetsOf>
  void fill(Scheduler& scheduler, const Scene& scene, Workers<Worker>& workers,
            const SheetsOf& sheets_of) {
    scene_ = scene;
    if (!shape_stores()) return;
    scheduler.stream(
        surroundings_.base().area(), Store::kLeastGuard, workers,
        [&](Worker& worker) -> Graph& {
          return connect_first_level(worker.storer, sheets_of(worker));
        },
        Tiling::kWidest / 4);
    store_coarser_levels(scheduler);
  }

  // A side's layers from a level on that is coarser than the scene's, and where they have any
  // cover.
  Port connect_sheet(SheetStages& stages, Side side, int level) const;
  Region region(Side side, int level) const;

  // At the first coarse level: the light around foregrounds times a weight, and the weight.
  Port connect_surroundings(SurroundingStages& stages) const;

 private:
  using SideStages = Storer::SideStages;

  bool shape_stores();
  void store_coarser_levels(Scheduler& scheduler);
  void shape(Store& store, int level, int channels) const;
  Graph& connect_first_level(Storer& worker, const Port& sheets) const;
  Port connect_side(SideStages& stages, const Port& finer, Side side, int level) const;
  int coarsest(Side side) const;
  Beyond beyond(Side side, int level, int sheets) const;

  Scene scene_;
  BySide<ByLevel<Store>> sheets_;
  Pyramid surroundings_;  // from the second coarse level on
  Workers<Storer> workers_;
};

}  // namespace bokeh
