#pragma once

#include <functional>
#include <vector>

#include "support/frame.h"

namespace bokeh::test {

// Chooses pixels of the frame. A chroma sample goes with the first pixel that it covers.
using Region = std::function<bool(int x, int y)>;

// Over all components, in codes. NaN counts as infinitely far.
double largest_difference(const Frame& a, const Frame& b, const Region& where = {});

// In dB below the largest code.
double psnr(const Frame& a, const Frame& b, const Region& where = {});

// The share of component 0's finest detail that a result has kept of its source's.
double detail_left(const Frame& result, const Frame& source, const Region& where);

// Among frames 0 to `last`, those that are reached by a step more than `ratio` times as large as
// the steps on both sides of it.
std::vector<int> pops(int last, double ratio, const std::function<Frame(int)>& frame_at);

// Of component 0, as a distribution of light.
struct Moments {
  double energy = 0;
  double peak = 0;
  double x = 0;  // the centre
  double y = 0;
  double radius_x = 0;  // of the even ellipse with the same spread
  double radius_y = 0;
};

Moments moments(const Frame& frame, const Region& where = {});

// Component 0 between pixels.
double level_at(const Frame& frame, double x, double y);

// The mean of level_at() round a circle.
double level_around(const Frame& frame, double x, double y, double radius);

// The outermost radius, up to `limit`, where level_around() is half of its peak.
double half_height_radius(const Frame& frame, double x, double y, double limit);

}  // namespace bokeh::test
