// A picture's signal on its way out, in groups of planes of one size.
#pragma once

#include <array>

#include "planes/read_planes.h"
#include "rows/op_stages.h"

namespace bokeh {

// A group that the picture lacks is empty.
enum PlaneGroup : size_t { kOtherColours, kFirstColour, kAlphaPlane };
using Signals = std::array<Port, 3>;
inline constexpr std::array<int, 3> kFirstPlaneOfGroup = {1, 0, Picture::kAlpha};

// One worker's stages that read a picture as it is.
class SignalReader {
 public:
  Signals connect(Target target, const Picture& picture, Edge edge);

 private:
  std::array<ReadPlanes, 3> groups_;
};

// Cross-fades two ways of making the same signals. One that has no share may be empty.
class SignalFade {
 public:
  Signals connect(Target target, const Signals& from, const Signals& to, float share);

 private:
  std::array<PixelStage<CrossFade>, 3> groups_;
};

// Signals for a consumer that makes no use of them outside a region of the pixels.
Signals within(Signals signals, const Region& region, const Subsampling& chroma);

// Lays the source's own code values over a result. Where its share is 1 it comes back bit for bit.
class SourceKeeper {
 public:
  // Every sample keeps `least_share`, or its value in `shares`, which may be empty.
  Signals connect(Target target, Signals result, const Signals& source, const Signals& shares,
                  float least_share);

  // From a share for each pixel. Chroma keeps the least among the pixels that it covers.
  Signals shares_of(Target target, Port share, const Subsampling& chroma);

 private:
  std::array<PixelStage<KeepSource>, 3> groups_;
  PerBlock chroma_share_;
};

}  // namespace bokeh
