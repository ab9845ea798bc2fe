#pragma once

#include <optional>

#include "colour/colour_reading.h"
#include "depth/depth_pass.h"
#include "lamps/lamp_finder.h"
#include "map/map_chain.h"
#include "matte/matte_pass.h"
#include "uniform/uniform_pass.h"

namespace bokeh {

// Refuses a blur of this radius and displayed shape whose taps would take too long to make.
void check_cost(const bokeh_params& params, const Look& look, double radius, double aspect);

// Works out what a frame asks for, and hands each of its fields or planes to a pass. Its arguments
// have been checked.
class Engine {
 public:
  explicit Engine(const bokeh_config& config);

  const char* simd_name() const { return target_.name; }

  void process(const bokeh_params& params, const Look& look, const bokeh_image& source,
               const bokeh_image& map, const bokeh_image& destination);

 private:
  // What differs between the parts of a frame.
  struct Part {
    Input input;
    Map map;
    BlurRequest blur;
    Output output;
    bool is_alpha = false;
  };

  void report(const ColourReading& reading);
  Focus find_focus(const bokeh_params& params, const bokeh_image& source, const Map& map);
  void run_each_plane(const Part& frame, bool is_yuv);
  void run_fields(const Part& frame);
  void run(Part part);

  Target target_;
  Log log_;
  Scheduler scheduler_;
  Lens lens_;
  MapChain maps_;
  LampFinder lamps_;
  Noise noise_;
  UniformPass uniform_;
  MattePass matte_;
  DepthPass depth_;
  std::optional<ColourReading> reported_;

  // Of the frame in hand.
  const bokeh_params* params_ = nullptr;
  int map_kind_ = BOKEH_MAP_NONE;
  bool interlaced_ = false;
  Focus focus_;
};

}  // namespace bokeh
