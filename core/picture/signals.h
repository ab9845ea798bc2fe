// Reads a picture's samples as signals: floats on which black is 0 and white is 1, still encoded by
// the transfer curve. Chroma is centred on 0. Also mixes signals. A "share" is a blend weight from
// 0 to 1.
#pragma once

#include <array>
#include <span>

#include "picture/picture.h"

namespace bokeh {

// A picture's planes, in groups whose planes have one size. kFirstColour is grey, red or luma, and
// kOtherColours is green and blue, or Cb and Cr. A group that the picture lacks is an empty Port.
enum PlaneGroup : size_t { kOtherColours, kFirstColour, kAlphaPlane };
using Signals = std::array<Port, 3>;
inline constexpr std::array<int, 3> kFirstPlaneOfGroup = {1, 0, Picture::kAlpha};

// Reads one or two planes of one size, and continues them past their edges by the edge mode.
Port read_planes(Graph& graph, std::span<const Plane> planes, Edge edge);

// The same for every plane of a picture.
Signals read_signals(Graph& graph, const Picture& picture, Edge edge);

// Port::within() for each group, from a region of the picture's pixels.
Signals within(Signals signals, const Region& region, const Subsampling& chroma);

// Gives from + share * (to - from) for each group. `to` may be empty if `share` is 0, and `from` if
// it is 1.
Signals cross_fade(Graph& graph, const Signals& from, const Signals& to, float share);

// Turns a full-size share into one at the size of each group. A chroma sample gets the minimum over
// the pixels that it covers, so blend() takes it wholly from `to` only if all of those pixels have
// a share of 1. An empty Port gives empty Ports.
Signals shares_by_group(Graph& graph, const Port& share, const Subsampling& chroma);

// Gives from + s * (to - from), where s is the greater of each sample's share and `least_share`.
// `shares` may be empty. Where s is 1 the result is `to`, bit for bit, which is how sharp areas get
// the source's exact codes back.
Signals blend(Graph& graph, const Signals& from, const Signals& to, const Signals& shares,
              float least_share = 0);

}  // namespace bokeh
