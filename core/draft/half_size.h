// The parts of a depth blur that works at half size wherever the picture is out of focus. Draft
// depth and portraits are both made of them.
#pragma once

#include "colour/encoder.h"
#include "depth/layers.h"
#include "draft/draft_ops.h"
#include "matte/background_weight.h"
#include "planes/noise.h"

namespace bokeh {

// One worker's stages from a scene to its two sheets at its level, without any subject.
class HalfSurfaces {
 public:
  // Looking for lights between a subject's hairs takes its outline at full size.
  Port connect(const Scene& scene, bool looks_between_hairs = false);

 private:
  Port connect_light(const Scene& scene, bool looks_between_hairs);
  Port connect_moments(const Scene& scene);

  MapReader matte_;
  BackgroundWeight weight_;
  Decoder decoder_;
  PixelStage<Weigh> weigh_;
  std::array<Reduce, 2> reduce_;
  Decoder outline_;
  WindowStage<BetweenHairs> between_hairs_;
  Reduce reduce_between_;
  PixelStage<CrossFade> add_between_;
  MapReader map_;
  Halve<NoParams> halve_map_;
  WindowStage<NoParams> spread_map_;
  WindowStage<HalfSplit> split_;
};

// One worker's stages from stored layers to the blurred picture.
class HalfSizeBlur {
 public:
  struct Result {
    Port half;          // the light at level 1, without what is in focus
    Port full;          // as DraftOps::lay_in_sharp gives it
    Port source;        // the unblurred light
    Port over_subject;  // as in Layers::Composites
  };

  Result connect(const Layers& layers, const Port& sheets);

  // How far around its own pixels a tile reads the picture.
  static int border(const Scene& scene) {
    return scene.plan->reach(scene.plan->up_to(scene.level())).x + kBlock;
  }

  // Where `full` must be known, for the signals of the pixels that use it in this region.
  static Region around_pixels(const Region& region, const Input& input) {
    return region.grown((2 << input.picture.chroma.steps()) - 1);
  }

 private:
  struct ColourStages {
    Layers::Stages coarse;
    PixelStage<Flatten> flatten;
    WindowStage<LayIn> lay_in;
  };

  Decoder decoder_;
  MapReader map_;
  Layers::Enlarger enlarge_;
  std::array<ColourStages, 3> colours_;
  std::array<PixelStage<Join>, 2> join_;
};

// One worker's stages that encode such a picture, at full size only within a region.
class TwoSizeEncoder {
 public:
  struct Result {
    Signals signals;
    Signals blurred;  // the same outside the region
  };

  // `half` need only be known in `seen`.
  Result connect(const Scene& scene, const Port& half, const Port& full, const Region& region,
                 const Region& seen = {});

 private:
  Enlarge enlarge_;
  Encoder half_;
  Encoder full_;
  SourceKeeper choose_;
};

}  // namespace bokeh
