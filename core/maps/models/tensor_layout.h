// Works out which axes of a tensor are a picture's rows, columns and channels, for example NCHW or
// NHWC. It goes by the sizes of the axes.
#pragma once

#include "base/geometry.h"
#include "maps/models/network.h"

namespace bokeh {

// Which axes of a model's input hold the picture. Any other axes, such as a batch or a sequence of
// frames, have a size of 1.
struct PictureAxes {
  size_t channel = 0;
  size_t row = 0;  // the columns are the next axis

  bool has_channels_last() const { return channel > row; }
};

// Returns the axes of a model input with these dimensions. Throws UnsuitableModel unless the input
// takes a single picture with three colour channels.
PictureAxes picture_axes_of(const Dimensions& dimensions);

// The size and memory order of the map in a model's output tensor. The channels are interleaved if
// has_channels_last is set, and planar otherwise.
struct MapLayout {
  Size size;
  size_t channels = 1;
  bool has_channels_last = false;

  // Returns the index in the tensor of one channel of a pixel. `pixel` is y * width + x.
  size_t index_of(size_t pixel, size_t channel) const {
    return has_channels_last ? pixel * channels + channel
                             : channel * size.width * size.height + pixel;
  }
};

// Works out the layout of an output, given the size and the axes of the picture that was put in.
// Throws UnsuitableModel if the output is not a map.
MapLayout map_layout_of(const Dimensions& dimensions, Size picture, PictureAxes picture_axes);

}  // namespace bokeh
