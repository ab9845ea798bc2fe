// The top level of frame processing: from validated arguments to a call of one of the passes.
#pragma once

#include <optional>

#include "api/guide_maker.h"
#include "maps/lamps/lamp_finder.h"
#include "maps/lamps/spot_finder.h"
#include "passes/depth/depth_pass.h"
#include "passes/half_size/half_size_pass.h"
#include "passes/matte/matte_pass.h"
#include "passes/plain_pass.h"
#include "passes/show/show_pass.h"
#include "picture/colour_reading.h"

namespace bokeh {

// The state that belongs to one stream of frames, whichever Engine processes them.
struct Stream {
  Log log;
  History history;
  ModelChoice models = {};
  std::optional<ColourReading> reported_reading = {};  // the colour tags that were last logged
};

// Processes one frame at a time. It resolves the options and colour tags, prepares the maps and the
// focus, and hands each field or plane to a pass (a complete blur algorithm; see core/passes). An
// Engine holds threads, scratch memory and caches, but no state that affects a result, so streams
// can take turns with it.
class Engine {
 public:
  // `threads` is as in bokeh_config.
  Engine(Target target, int threads);

  bool was_made_for(Target target, int threads) const {
    return target.index == runner_.target().index && threads == threads_;
  }

  // Writes the blurred `source`, or what the option `show` asks for, to `destination`. The
  // arguments must have been validated, and the stream's models loaded. `asked` may still have
  // options that are set to auto.
  void process(Stream& stream, const bokeh_params& asked, const Look& look,
               const bokeh_image& source, const MapImages& maps, const bokeh_image& destination);

  // Discards the cached maps, so that the next frame prepares its own.
  void forget_maps() { guides_.forget_maps(); }

 private:
  // The arguments for one run of a pass: a whole frame, one field of an interlaced frame, or with
  // transfer=none one plane of either.
  struct Part {
    Input input;
    Guides guides;
    BlurRequest blur;
    Output output;
    bool is_alpha = false;  // an alpha plane on its own, which gets no grain or dither
  };

  // A frame's images, with every tag that was missing filled in.
  struct Images {
    bokeh_image source;
    bokeh_image for_models;  // the source, with its own transfer curve even if transfer=none
    bokeh_image destination;

    Images within(Rect area) const {
      return {cropped(source, area), cropped(for_models, area), cropped(destination, area)};
    }
  };

  Images read_tags(Stream& stream, const bokeh_image& source, const bokeh_image& destination) const;
  void write_bars(const Images& images, Rect picture);
  Maps make_maps(Stream& stream, const Images& frame, const MapImages& given,
                 const History::Step& step);
  void show(const Images& images, const Guides& guides);
  void blur(const Images& images, const Guides& guides, const Look& look);
  Part whole_frame(const Images& images, const Guides& guides) const;
  void run_each_plane(const Part& frame, bool is_yuv);
  void run_fields(const Part& frame);
  void run(Part part);

  int threads_;
  Runner runner_;
  Lens lens_;
  Finder finder_;
  GuideMaker guides_;
  LampFinder lamps_;
  SpotFinder spots_;
  Noise noise_;
  PlainPass plain_;
  MattePass matte_;
  DepthPass depth_;
  HalfSizePass half_size_;

  // These describe the frame that is being processed.
  bokeh_params params_{};
  ShotMemory* memory_ = nullptr;
  bool interlaced_ = false;
};

}  // namespace bokeh
