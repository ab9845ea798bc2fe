#pragma once

#include <optional>

#include "colour/colour_reading.h"
#include "depth/depth_pass.h"
#include "draft/draft_pass.h"
#include "frame/guide_maker.h"
#include "lamps/lamp_finder.h"
#include "lamps/spot_finder.h"
#include "matte/matte_pass.h"
#include "portrait/portrait_pass.h"
#include "show/show_pass.h"
#include "uniform/uniform_pass.h"

namespace bokeh {

// Works out what a frame asks for, and hands each of its fields or planes to a pass. Its arguments
// have been checked.
class Engine {
 public:
  explicit Engine(const bokeh_config& config);

  const char* simd_name() const { return target_.name; }

  void load_models(const bokeh_params& params) {
    if (params.find != BOKEH_FIND_NONE) guides_.load_models(params);
  }

  void process(const bokeh_params& asked, const Look& look, const bokeh_image& source,
               const MapImages& maps, const bokeh_image& destination);

 private:
  // What differs between the parts of a frame.
  struct Part {
    Input input;
    Guides guides;
    BlurRequest blur;
    Output output;
    bool is_alpha = false;
  };

  bokeh_params allowed(const bokeh_params& asked, const Look& look, double pixel_aspect,
                       const MapImages& maps);
  Input as_seen(const bokeh_image& source, const bokeh_image& as_read) const;
  void report(const ColourReading& reading);
  void show(const Part& frame, bool is_yuv);
  void run_each_plane(const Part& frame, bool is_yuv);
  void run_fields(const Part& frame);
  void run(Part part);

  Target target_;
  Log log_;
  Scheduler scheduler_;
  Lens lens_;
  GuideMaker guides_;
  LampFinder lamps_;
  SpotFinder spots_;
  Noise noise_;
  UniformPass uniform_;
  MattePass matte_;
  DepthPass depth_;
  DraftPass draft_;
  PortraitPass portrait_;
  ShowPass show_;
  std::optional<ColourReading> reported_;

  // Of the frame in hand.
  bokeh_params params_{};
  bool interlaced_ = false;
};

}  // namespace bokeh
