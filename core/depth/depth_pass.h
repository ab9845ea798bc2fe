#pragma once

#include <array>

#include "colour/encoder.h"
#include "depth/composite.h"
#include "depth/halve.h"
#include "map/cell_marker.h"
#include "rows/pyramid.h"
#include "samples/plane_writer.h"

namespace bokeh {

// Blurs each pixel by the radius that its depth gives it.
//
// The scene is never kept at full size, as decoding it twice costs less than storing it. A first
// sweep stores the layers far from focus on their coarse grids, each side apart so that nothing
// sharp gets mixed into them. The second composes everything, from near to far.
class DepthPass {
 public:
  DepthPass(Target target, Scheduler& scheduler, Lens& lens)
      : target_(target), scheduler_(scheduler), lens_(lens) {}

  void run(const Input& input, const Map& map, const Focus& focus, const BlurRequest& request,
           const Output& output);

 private:
  template <class Each>
  using BySide = std::array<Each, 2>;
  template <class Each>
  using ByLevel = std::array<Each, Grids::kMaxLevel + 1>;

  struct SceneStages {
    Decoder decoder;
    MapReader map;
    PixelStage<Ladder> layers;
    WindowStage<NoParams> edges;
    WindowStage<Split> split;
  };

  struct SheetStages {
    ReadStore read;
    PixelStage<Beyond> settle;
  };

  struct Storer {
    SceneStages scene;
    SheetStages finer;
    BySide<Halve<Beyond>> sides;
    Halve<Split> surroundings;
    Reduce reduce_surroundings;
    Port stored;
  };

  struct LevelStages {
    SheetStages sheet;
    Composite composite;
    PixelStage<Channels> lay_over;
    Enlarge enlarge;
  };

  // From the picture to its blurred light, through one plan.
  struct Optics {
    SceneStages scene;
    BySide<ByLevel<LevelStages>> levels;
    Composite fine;
    Pyramid::Stages surroundings;
    Enlarge enlarge_surroundings;
    PixelStage<Channels> backdrop;
    Enlarge enlarge_backdrop;
    PixelStage<Finish> finish;
  };

  struct Composer {
    std::array<Optics, 3> optics;
    PixelStage<Channels> join;
    Encoder encoder;
    NoiseAdder noise;
    SignalReader source;
    SignalsWithin sharp_source;
    SourceKeeper keeper;
    PlaneWriter writer;
  };

  Port connect_scene(SceneStages& stages, Span wanted) const;
  Port connect_sheet(SheetStages& stages, Side side, int level) const;
  Port connect_reduced(Halve<Beyond>& stage, Port scene, Side side, int level) const;
  Port connect_light(Optics& optics, const LayerPlan& plan) const;
  Port connect_foreground(Optics& optics, const LayerPlan& plan) const;
  Port connect_backdrop(Optics& optics, const LayerPlan& plan) const;
  void shape(Store& store, int level, int channels) const;
  void store_halves();
  void store_coarser(Side side, int level);
  Split split(Span layers) const;
  Beyond beyond(Side side, int level, int sheets) const;
  Region on_level(Region pixels, int level) const;
  Region sheet_region(Side side, int level) const;

  Target target_;
  Scheduler& scheduler_;
  Lens& lens_;
  const Input* input_ = nullptr;
  const Map* map_ = nullptr;
  int channels_ = 0;
  Quality quality_ = Quality::normal;
  LayerPlan plan_;
  std::array<LayerPlan, 2> fringe_plans_;  // of red and blue: the same layers, with other taps
  CellMarker<DepthMarks> marks_;
  BySide<ByLevel<Store>> sheets_;
  Pyramid surroundings_;  // of foregrounds, from level 2 on
  Workers<Storer> storers_;
  Workers<Composer> composers_;
};

}  // namespace bokeh
