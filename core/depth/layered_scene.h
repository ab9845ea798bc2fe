#pragma once

#include "colour/decoder.h"
#include "depth/layer_index.h"
#include "depth/map_reader.h"
#include "frame/job.h"

namespace bokeh {

// A picture's light and layers, stored so that any layer can be cut from it. The layers far from
// focus, on each side, are stored again at level 1: cutting them there is a quarter of the work,
// and nothing sharp gets mixed into them.
class LayeredScene {
 public:
  // One worker's stages for cut().
  struct Cutter {
    ReadStore read;
    PixelStage<LayerParams> cut;
  };

  // `halved` are the layers in front of focus that are cut at level 1, which `step` leads to. The
  // same numbers negated are those behind it.
  void store(const RowOps& ops, Scheduler& scheduler, const Job& job, const DepthScale& scale,
             Span halved, GridStep step);

  // At full size: light, layer and trust.
  const Store& whole() const { return whole_.store; }

  // 0 or 1.
  int level_of(int layer) const { return &part_of(layer) == &whole_ ? 0 : 1; }

  // At level_of(layer).
  Port cut(Cutter& cutter, int layer) const;

  // Whether the layer may have cover among these pixels.
  bool touches(int layer, Rect pixels) const;

 private:
  struct Part {
    Store store;
    LayerIndex index;
  };

  struct Worker {
    Decoder decoder;
    MapReader map_reader;
    PixelStage<DepthScale> layer;
    Dilate nearest;
    PixelStage<Channels> describe;
    ReadStore read;
    PixelStage<Side> take;
    Reduce reduce;
    PixelStage<Side> settle;
    Port stored;
  };

  const Part& part_of(int layer) const;
  void store_side(Scheduler& scheduler, Part& part, Span layers);

  const RowOps* ops_ = nullptr;
  const Job* job_ = nullptr;
  int channels_ = 0;
  int first_halved_ = 0;
  GridStep step_;
  Part whole_;
  Part behind_;
  Part in_front_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
