#pragma once

#include <array>

#include "colour/decoder.h"
#include "depth/focus.h"
#include "depth/layer_index.h"
#include "depth/layer_plans.h"
#include "map/map_reader.h"

namespace bokeh {

// A picture's light and layers, stored so that any layer can be cut from it. The layers far from
// focus, on each side, are stored again on their coarse grids: cutting them there is far less work,
// and nothing sharp gets mixed into them.
class LayeredScene {
 public:
  // One worker's stages for cut().
  struct Cutter {
    ReadStore read;
    PixelStage<LayerParams> cut;
  };

  void store(Target target, Scheduler& scheduler, const DepthTask& job, const LayerPlans& plans);

  // At full size: light, layer and trust.
  const Store& whole() const { return whole_.store; }

  // At the layer's cut_level().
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
    WindowStage<Reach> nearest;
    PixelStage<Channels> describe;
    ReadStore read;
    PixelStage<Side> take;
    Reduce reduce;
    PixelStage<Side> settle;
    Port stored;
  };

  const Part& part_of(int layer) const;
  template <class Connect>
  void fill(Scheduler& scheduler, Part& part, Span layers, const Connect& connect);
  void store_side(Scheduler& scheduler, Part& part, const Part& finer, int level, Span layers);

  Target target_;
  const DepthTask* job_ = nullptr;
  const LayerPlans* plans_ = nullptr;
  int channels_ = 0;
  Part whole_;
  std::array<Part, BlurPlan::kMaxLevel> behind_;  // from level 1 on
  Part in_front_;
  Workers<Worker> workers_;
};

}  // namespace bokeh
