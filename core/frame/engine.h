#pragma once

#include <optional>

#include "colour/colour_reading.h"
#include "depth/depth_pass.h"
#include "map/map_scaler.h"
#include "matte/matte_pass.h"
#include "uniform/uniform_pass.h"

namespace bokeh {

using Job = DepthTask;

// Turns a frame into jobs, and runs them. Its arguments have been checked.
class Engine {
 public:
  explicit Engine(const bokeh_config& config);

  const char* simd_name() const { return target_.name; }

  void process(const bokeh_params& params, const Look& look, const bokeh_image& source,
               const bokeh_image& map, const bokeh_image& destination);

 private:
  void report(const ColourReading& reading);
  void set_map(const bokeh_params& params, const bokeh_image& map, Job& job);
  Picture fitted(const Picture& map, const Plane& plane, MapScaler& scaler);
  void run_each_plane(const Job& frame, int map_kind, bool is_yuv, bool interlaced);
  void run_fields(const Job& frame, int map_kind, bool interlaced);
  void run(const Job& job, int map_kind);

  bokeh_config config_;
  Target target_;
  Scheduler scheduler_;
  Lens lens_;
  UniformPass uniform_;
  MattePass matte_;
  DepthPass depth_;
  MapScaler map_scaler_;
  MapScaler chroma_map_scaler_;
  MapReader focus_reader_;

  std::optional<ColourReading> reported_;
  bool warned_of_matrix_ = false;
  bool warned_of_transfer_ = false;
};

}  // namespace bokeh
