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

// What reaches so far that tiles would mostly be repeating each other: the layers that are coarser
// than the scene, and the surroundings of foregrounds. Each side of focus has its own sheets, so
// that nothing sharp gets mixed into them.
class StoredScene {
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

  StoredScene(Target target, Scheduler& scheduler, const Scene& scene)
      : target_(target), scheduler_(scheduler), scene_(scene) {}

  // One can see so many pixels in under a foreground's outline.
  void fill(double see_through);

  int first_level() const { return scene_.plan().scene_level() + 1; }

  // A side's layers from a level on, and where they have any cover.
  Port connect_sheet(SheetStages& stages, Side side, int level) const;
  Region region(Side side, int level) const;

  // At level 1: the light around foregrounds times a weight, and the weight.
  Port connect_surroundings(SurroundingStages& stages) const;

 private:
  struct Storer {
    Scene::Stages scene;
    SheetStages finer;
    BySide<Halve<Beyond>> halves;
    BySide<PixelStage<Channels>> packers;
    BySide<Port> sides;
    Halve<Surroundings> surroundings;
    Reduce reduce_surroundings;
    Port stored;
  };

  void shape(Store& store, int level, int channels) const;
  void store_from_scene();
  void connect_from_scene(Storer& worker) const;
  void store_coarser(Side side, int level);
  Port connect_side(Storer& worker, Port finer, Side side, int level) const;
  Beyond beyond(Side side, int level, int sheets) const;

  Target target_;
  Scheduler& scheduler_;
  const Scene& scene_;
  BySide<ByLevel<Store>> sheets_;
  Pyramid surroundings_;  // from level 2 on
  Workers<Storer> storers_;
};

}  // namespace bokeh
