// Cuts rectangles out of a recurrent network's state, and pastes them back. That lets the network
// run on a part of the picture, or at another size, without losing what it remembers.
#pragma once

#include <optional>

#include "base/geometry.h"
#include "maps/models/network.h"

namespace bokeh {

// The most halvings that a feature map may have. A part of the picture must start at a multiple of
// 2 to this power, and end at one or at the picture's edge.
inline constexpr int kMostFeatureHalvings = 4;

// A tensor is a feature map of a picture if its last two axes are the picture's height and width,
// halved some times and rounded up. Returns how many times, or nothing if it is no feature map.
std::optional<int> feature_halvings(const Tensor& tensor, Size picture);

// `whole` is a feature map of a picture of size `picture`, and `part` is in that picture's pixels.
Tensor cut_features(const Tensor& whole, Size picture, Rect part);

// Stretches a feature map to go with a picture of another size, by taking the nearest values.
Tensor resize_features(const Tensor& features, Size from, Size to);

// The reverse of cut_features(). Throws UnsuitableModel if `features` does not fit the part.
void paste_features(const Tensor& features, Size picture, Rect part, Tensor& whole);

}  // namespace bokeh
