#pragma once

#include <array>

#include "blur/blur.h"
#include "colour/encoder.h"
#include "depth/focus.h"
#include "depth/layered_scene.h"

namespace bokeh {

// Blurs a picture by a depth map. The scene is stored once. From the coarsest grid to the finest,
// each tile then cuts that grid's layers from it, blurs them and composes them from far to near,
// all through the same scratch.
class DepthPass {
 public:
  void run(Target target, Scheduler& scheduler, Lens& lens, const DepthTask& job);

 private:
  // A tile's rows, composed in place. They start as `beneath`, and empty in any other channel.
  class Composite final : public Stage {
   public:
    Port connect(int channels, int rows, Port beneath = {});
    Span columns() const { return needed(); }

   private:
    void request(Span columns) override;
    void produce(int y, Span blocks, Row out) override;
  };

  struct Worker {
    LayeredScene::Cutter cutter;
    Blur blur;
    ReadStore read_behind;
    Enlarge enlarge_behind;
    Composite composite;
    ReadStore scene;
    PixelStage<Channels> finish;
    Encoder encoder;
    SignalReader source;
    SourceKeeper keeper;
    PlaneWriter writer;
  };

  void store_composite(Scheduler& scheduler, int level);
  void write_output(Scheduler& scheduler);
  Tiling tiling_for(int level, Rect area, int threads) const;
  Span layers_composed_at(int level) const;
  Port connect_composite(Worker& worker, int level, int rows) const;
  void prepare_layers(Worker& worker, int level) const;
  void compose_layers(Worker& worker, int level, Span rows) const;
  Port connect_layer(Worker& worker, int layer) const;
  void compose_layer(Worker& worker, int layer, Span rows) const;

  Target target_;
  const DepthTask* job_ = nullptr;
  int channels_ = 0;
  int coarsest_level_ = 0;
  LayerPlans plans_;
  std::array<Store, BlurPlan::kMaxLevel> composites_;  // from level 1 on
  LayeredScene scene_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
