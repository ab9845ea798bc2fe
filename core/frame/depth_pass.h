#pragma once

#include <array>

#include "colour/encoder.h"
#include "convolution/blur.h"
#include "depth/layered_scene.h"
#include "frame/job.h"

namespace bokeh {

// Blurs a picture by a depth map. The scene is stored once; each tile then cuts its layers from it,
// blurs them and composes them from far to near, all through the same scratch.
class DepthPass {
 public:
  void run(const RowOps& ops, Scheduler& scheduler, Lens& lens, const Job& job);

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
    Composite far;  // the layers behind focus that are cut at level 1 are composed there too
    Enlarge enlarge_far;
    Composite composite;
    ReadStore scene;
    PixelStage<Channels> finish;
    Encoder encoder;
  };

  BlurPlan& plan(int layer) { return plans_[layer + LayerLadder::kMaxLayer]; }
  void plan_layers(Lens& lens, const LayerLadder& ladder);
  bool is_far(int layer) const { return layer < 0 && scene_.level_of(layer) == 1; }
  void connect_output(Worker& worker, int tile_rows) const;
  Port connect_layer(Worker& worker, int layer);
  void compose_layer(Worker& worker, int layer, Span rows);

  const RowOps* ops_ = nullptr;
  const Job* job_ = nullptr;
  int channels_ = 0;
  std::array<BlurPlan, 2 * LayerLadder::kMaxLayer + 1> plans_;
  Span layers_;    // those that the focus allows
  GridStep step_;  // to level 1, which is the same for them all
  LayeredScene scene_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
