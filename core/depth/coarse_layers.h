#pragma once

#include "depth/composite.h"
#include "depth/stored_scene.h"

namespace bokeh {

// Composes the layers that are blurred on coarse grids.
class CoarseLayers {
  struct LevelStages {
    StoredScene::SheetStages sheet;
    Composite composite;
    PixelStage<Channels> lay_over;
    Enlarge enlarge;
  };

 public:
  // One worker's stages.
  struct Stages {
    Scene::Stages scene;
    BySide<ByLevel<LevelStages>> levels;
    StoredScene::SurroundingStages surroundings;
    PixelStage<Channels> backdrop;
  };

  // At level 1. Each is missing if it would be empty.
  struct Composites {
    Port foreground;
    Port backdrop;  // the layers behind focus, and behind those a guess at what foregrounds hide
  };

  CoarseLayers(Target target, const Scene& scene, const StoredScene& stored)
      : target_(target), scene_(scene), stored_(stored) {}

  // `plan` has the scene's layers, though it may have other taps.
  Composites connect(Stages& stages, const LayerPlan& plan) const;

 private:
  // A scene at level 1, and where it has any cover.
  struct HalfScene {
    Port sheets;
    Region region;
  };

  Port connect_composite(Stages& stages, const LayerPlan& plan, const HalfScene& scene, Side side,
                         int level, Port nearer) const;
  Port connect_foreground(Stages& stages, const LayerPlan& plan, const HalfScene& scene) const;
  Port connect_backdrop(Stages& stages, const LayerPlan& plan, const HalfScene& scene) const;

  Target target_;
  const Scene& scene_;
  const StoredScene& stored_;
};

}  // namespace bokeh
