// Which grids a blur runs on, and its taps on each.
//
// A rim is a fixed share of the radius, so a large disc loses little on a coarse grid. Each level
// halves the one before it. Over a short range of radii two levels run together and cross-fade,
// so that an animated radius shows no change of method.
#pragma once

#include <algorithm>
#include <array>

#include "blur/grids.h"
#include "bokeh.h"
#include "convolution/convolve.h"

namespace bokeh {

enum class Quality {
  exact = BOKEH_QUALITY_EXACT,
  normal = BOKEH_QUALITY_NORMAL,
  draft = BOKEH_QUALITY_DRAFT
};

// Unless it is exact, the channels are R, G, B and at most a weight, never negative, and colour may
// be blurred on a coarser grid than luminance.
enum class ColourDetail { exact, full, half };

struct BlurRequest {
  Radii radius;
  Field field = {};
  double fringe = 0;
  Quality quality = Quality::normal;
  ColourDetail colour = ColourDetail::exact;
  LastChannel last_channel = LastChannel::light;
  bool operator==(const BlurRequest&) const = default;
};

class BlurPlan {
 public:
  static constexpr int kMaxLevel = Grids::kMaxLevel;

  // Does nothing if neither has changed.
  void update(Lens& lens, const BlurRequest& request);

  LastChannel last_channel() const { return request_.last_channel; }

  int level() const { return level_; }
  const ChannelTaps& taps() const { return taps_[0]; }

  // The share of level() + 1.
  float fade() const { return fade_; }

  // While colour is ahead, luminance takes this share from finest_level(). Else that is level().
  int finest_level() const { return finest_level_; }
  float detail() const { return detail_; }

  // Of whichever second level there is: that of the fade, or the finest.
  const ChannelTaps& other_taps() const { return taps_[1]; }

  // One for taps(), and perhaps one for other_taps().
  int convolutions() const { return fade_ > 0 || finest_level_ < level_ ? 2 : 1; }
  int level_of_convolution(int index) const {
    return index == 0 ? level_ : fade_ > 0 ? level_ + 1 : finest_level_;
  }

  // From 0 to 1 as the result becomes so smooth that it can be encoded at level 1, and its signal
  // enlarged instead of its light.
  float smoothness() const { return smoothness_; }

  GridStep step(int level) const { return grids_.step(level); }
  Radii spacing(int level) const { return grids_.spacing(level); }

  // How many pixels away an input can still affect the output.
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
