// Grain and dither, which are added to a result's signal.
#pragma once

#include <vector>

#include "planes/noise_ops.h"
#include "planes/signals.h"
#include "rows/graph.h"

namespace bokeh {

// The noise for one picture. It comes from that picture alone, so a video can be cut into pieces.
class Noise {
 public:
  // `grain` is how much of the source's to give back.
  void measure(Target target, const Picture& source, double grain, bool dither, bool is_rgb);

  bool is_on() const { return is_on_; }
  const PlaneNoise& of_plane(int plane) const { return planes_[plane]; }

 private:
  struct Patch {
    int tone = 0;
    float variance = 0;
    float shared = 0;  // its correlation with the first plane's
  };

  void read_patches(Target target, const Picture& source, int plane, bool is_rgb);
  void fit_grain(const SampleFormat& format, double grain, PlaneNoise& noise);

  bool is_on_ = false;
  uint32_t seed_ = 0;
  std::array<PlaneNoise, 3> planes_;
  std::vector<Patch> patches_;
  ReadPlanes read_;
  RowReader rows_;
};

// One worker's stages.
class NoiseAdder {
 public:
  // `sharpness`, which is optional, is the share of its own grain that each pixel has kept.
  Signals connect(Target target, const Noise& noise, const Subsampling& chroma, Signals signals,
                  Port sharpness = {});

 private:
  std::array<WindowStage<AddNoise>, 2> groups_;
  PerBlock chroma_sharpness_;
};

}  // namespace bokeh
