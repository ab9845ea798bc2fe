// Chooses the resolutions at which a blur runs, and makes its taps for each.
//
// The width of a disc's rim is a fixed fraction of its radius, so a large disc loses little on a
// downsampled picture. Level 0 is full resolution, and each further level halves it (see Grids).
// Over a short range of radii, two levels are both blurred and cross-faded, so that an animated
// radius shows no jump where the level changes.
#pragma once

#include <algorithm>
#include <array>

#include "bokeh.h"
#include "lens/convolve.h"
#include "lens/grids.h"

namespace bokeh {

enum class Quality {
  exact = BOKEH_QUALITY_EXACT,
  normal = BOKEH_QUALITY_NORMAL,
  draft = BOKEH_QUALITY_DRAFT
};

// Whether colour may be blurred at a lower resolution than luminance. `exact` forbids that. The
// other two allow it, and require the channels to be R, G, B and an optional weight, none of them
// negative. `half` says that the source's chroma is subsampled, and `full` that it is not.
enum class ColourDetail { exact, full, half };

// Everything that a plan depends on, apart from the shape.
struct BlurRequest {
  Radii radius;  // horizontal and vertical, in pixels
  Field field = {};
  double fringe = 0;  // red's radius is scaled by 1 - fringe, and blue's by 1 + fringe
  Quality quality = Quality::normal;
  ColourDetail colour = ColourDetail::exact;
  LastChannel last_channel = LastChannel::light;
  bool operator==(const BlurRequest&) const = default;
};

// The levels and taps for one BlurRequest. A plan has one of three forms:
// - One convolution of all channels, at level().
// - Two of all channels, at level() and level() + 1, which are cross-faded by fade().
// - One of all channels at level(), and one of the luminance at finest_level(), which is one level
//   finer and supplies the detail.
class BlurPlan {
 public:
  static constexpr int kMaxLevel = Grids::kMaxLevel;

  // Plans `request` with the shape of `lens`. Does nothing if neither has changed since last time.
  void update(Lens& lens, const BlurRequest& request);

  LastChannel last_channel() const { return request_.last_channel; }

  // The level at which all channels are convolved, and the taps for that level.
  int level() const { return level_; }
  const ChannelTaps& taps() const { return taps_[0]; }

  // The weight of level() + 1 in the cross-fade, 0 to 1. At 0, that level is not used.
  float fade() const { return fade_; }

  // The finest level in use: level() - 1 while luminance is blurred at a higher resolution than
  // colour, and otherwise level().
  int finest_level() const { return finest_level_; }

  // How much of the luminance detail at finest_level() is added to colour from the next coarser
  // level, 0 to 1. It is 0 unless colour has begun to move to that level before luminance.
  float detail() const { return detail_; }

  // The taps of the second convolution: for level() + 1 during a cross-fade, and otherwise for
  // finest_level().
  const ChannelTaps& other_taps() const { return taps_[1]; }

  // The number of convolutions. Index 0 uses taps(), and index 1, if there is one, other_taps().
  int convolutions() const { return fade_ > 0 || finest_level_ < level_ ? 2 : 1; }
  int level_of_convolution(int index) const {
    return index == 0 ? level_ : fade_ > 0 ? level_ + 1 : finest_level_;
  }

  // A large blur is so smooth that it can be encoded to code values at level 1 and then upsampled,
  // instead of being upsampled as linear light. This is the weight of that method in the result,
  // which rises from 0 to 1 with the radius.
  float smoothness() const { return smoothness_; }

  const Grids& grids() const { return grids_; }
  GridStep step(int level) const { return grids_.step(level); }
  Radii spacing(int level) const { return grids_.spacing(level); }

  // The farthest that an input pixel can be from an output pixel that it affects, in pixels.
  int reach_x() const { return reach_x_; }
  int reach_y() const { return reach_y_; }
  int reach() const { return std::max(reach_x_, reach_y_); }

 private:
  void measure_reach();

  BlurRequest request_;
  unsigned lens_revision_ = 0;

  Grids grids_;
  int level_ = 0;
  int finest_level_ = 0;
  float fade_ = 0;
  float detail_ = 0;
  float smoothness_ = 0;
  std::array<ChannelTaps, 2> taps_;
  int reach_x_ = 0;
  int reach_y_ = 0;
};

}  // namespace bokeh
