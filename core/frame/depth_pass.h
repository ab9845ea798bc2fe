#pragma once

#include <array>

#include "colour/decoder.h"
#include "colour/encoder.h"
#include "convolution/blur.h"
#include "depth/layer_index.h"
#include "depth/map_reader.h"
#include "frame/job.h"

namespace bokeh {

// Blurs a picture by a depth map. The scene is stored once; each tile then cuts its layers from it,
// blurs them and composes them from far to near, all through the same scratch.
class DepthPass {
 public:
  void run(const RowOps& ops, Scheduler& scheduler, Lens& lens, const Job& job);

 private:
  // A tile's rows, empty at first and composed in place.
  class Composite final : public Stage {
   public:
    Port connect(int channels) { return wire(channels, {}); }
    Span columns() const { return needed(); }

   private:
    void request(Span /*columns*/) override {}
    void produce(int y, Span blocks, Row out) override;
  };

  struct Worker {
    Decoder decoder;
    MapReader map_reader;
    PixelStage<DepthScale> layer;
    Dilate nearest;
    PixelStage<Channels> describe;
    Port stored;

    ReadStore scene_to_cut;
    PixelStage<LayerParams> cut;
    Blur blur;
    Composite composite;
    ReadStore scene_to_finish;
    PixelStage<Channels> finish;
    Encoder encoder;
  };

  BlurPlan& plan(int layer) { return plans_[layer + LayerLadder::kMaxLayer]; }
  void store_scene(Scheduler& scheduler, const DepthScale& scale);
  void connect_output(Worker& worker, int tile_rows) const;
  Port connect_layer(Worker& worker, int layer);
  void compose_layer(Worker& worker, int layer, Rect area);

  const RowOps* ops_ = nullptr;
  const Job* job_ = nullptr;
  int channels_ = 0;
  std::array<BlurPlan, 2 * LayerLadder::kMaxLayer + 1> plans_;
  Store scene_;
  LayerIndex index_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
