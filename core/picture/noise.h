// Grain and dither, which are added to a result's signal.
#pragma once

#include <vector>

#include "picture/noise_ops.h"
#include "picture/signals.h"
#include "rows/graph.h"

namespace bokeh {

// Measures a picture's grain, so that the grain that the blur removes can be synthesised again. The
// measurement and the random seed depend on that picture alone, so a video gives the same result if
// it is processed in separate pieces.
class Noise {
 public:
  explicit Noise(Target target) : rows_(target) {}

  // Sets up the noise for each colour plane of `source`. `grain` scales the measured standard
  // deviation: 0 adds none, and 1 matches the source. `dither` applies only to integer formats.
  // With `is_rgb`, the grain's correlation between planes is measured too.
  void measure(const Picture& source, double grain, bool dither, bool is_rgb);

  bool is_on() const { return is_on_; }
  const PlaneNoise& of_plane(int plane) const { return planes_[plane]; }

 private:
  // The statistics of one small square of a plane.
  struct Patch {
    int tone = 0;        // its brightness bin, from 0 to kTones - 1
    float variance = 0;  // its estimated noise variance, in signal units squared
    float shared = 0;    // the correlation of its noise with the first plane's
  };

  void read_patches(const Picture& source, int plane, bool is_rgb);
  void fit_grain(const SampleFormat& format, double grain, PlaneNoise& noise);

  bool is_on_ = false;
  uint32_t seed_ = 0;
  std::array<PlaneNoise, 3> planes_;
  std::vector<Patch> patches_;
  RowReader rows_;
};

// Adds grain and dither to a result's colour signals. `own_grain`, which is optional, is the
// fraction of its original grain's amplitude that each pixel still has. Only the rest is added.
Signals add_noise(Graph& graph, const Noise& noise, const Subsampling& chroma, Signals signals,
                  const Port& own_grain);

}  // namespace bokeh
