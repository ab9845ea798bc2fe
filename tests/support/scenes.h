// Test pictures. They come from exact arithmetic alone, so they have the same bytes everywhere.
#pragma once

#include <array>
#include <functional>
#include <string_view>

#include "support/frame.h"

namespace bokeh::test {

// R', G', B' and alpha, from 0 to 1.
using Rgba = std::array<double, 4>;

// Writes colours in the frame's own model. YUV is BT.601, as an untagged small frame is taken to
// be.
Frame coloured(Frame frame, const std::function<Rgba(int x, int y)>& colour_at);

Frame flat(std::string_view format, int width, int height, Rgba colour);

// Every code at random, in or out of gamut.
Frame noise(std::string_view format, int width, int height, unsigned seed = 1);

// Blocks of colour with grain, and small clipped lights.
Frame street(std::string_view format, int width, int height, unsigned seed = 1);

// One pixel of 1 on a float plane of 0.
Frame lit_pixel(int width, int height, int x, int y);

// A float map.
Frame levels(int width, int height, const std::function<double(int x, int y)>& level_at);

// A map with a white upright oval in the middle, on `surround`.
Frame oval(int width, int height, double surround = 0);

}  // namespace bokeh::test
