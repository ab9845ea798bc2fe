#pragma once

#include <array>

#include "depth/composite.h"
#include "depth/halve.h"
#include "depth/scene.h"
#include "rows/pyramid.h"

namespace bokeh {

// The layers that are blurred on coarse grids. One sweep stores those that are coarser than the
// scene, each side of focus apart so that nothing sharp gets mixed into them. Any tile can then
// compose its part.
class CoarseLayers {
  template <class Each>
  using BySide = std::array<Each, 2>;
  template <class Each>
  using ByLevel = std::array<Each, Grids::kMaxLevel + 1>;

  struct SheetStages {
    ReadStore read;
    PixelStage<Beyond> unpack;
  };

  struct LevelStages {
    SheetStages sheet;
    Composite composite;
    PixelStage<Channels> lay_over;
    Enlarge enlarge;
  };

 public:
  // One worker's stages for composing.
  struct Stages {
    Scene::Stages scene;
    BySide<ByLevel<LevelStages>> levels;
    Pyramid::Stages surroundings;
    Enlarge enlarge_surroundings;
    PixelStage<Channels> backdrop;
  };

  CoarseLayers(Target target, Scheduler& scheduler, const Scene& scene)
      : target_(target), scheduler_(scheduler), scene_(scene) {}

  // One can see so many pixels in under a foreground's outline.
  void store(double see_through);

  // At level 1. Each is missing if it would be empty.
  struct Composites {
    Port foreground;
    Port backdrop;  // the layers behind focus, and behind those a guess at what foregrounds hide
  };

  // `plan` has the scene's layers, though it may have other taps.
  Composites connect(Stages& stages, const LayerPlan& plan) const;

 private:
  // A scene at level 1, and where it has any cover.
  struct HalfScene {
    Port sheets;
    Region region;
  };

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
  int first_stored() const { return scene_.plan().scene_level() + 1; }
  void store_from_scene();
  void connect_from_scene(Storer& worker) const;
  void store_coarser(Side side, int level);
  Port connect_side(Storer& worker, Port finer, Side side, int level) const;
  Port connect_sheet(SheetStages& stages, Side side, int level) const;
  Port connect_composite(Stages& stages, const LayerPlan& plan, const HalfScene& scene, Side side,
                         int level, Port nearer) const;
  Port connect_foreground(Stages& stages, const LayerPlan& plan, const HalfScene& scene) const;
  Port connect_backdrop(Stages& stages, const LayerPlan& plan, const HalfScene& scene) const;
  Beyond beyond(Side side, int level, int sheets) const;
  Region region(Side side, int level) const;

  Target target_;
  Scheduler& scheduler_;
  const Scene& scene_;
  BySide<ByLevel<Store>> sheets_;
  Pyramid surroundings_;  // of foregrounds, from level 2 on
  Workers<Storer> storers_;
};

}  // namespace bokeh
