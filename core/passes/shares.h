// Shares: per-pixel blend weights that a pass carries in extra channels after its blurred light.
// They control the last steps, such as adding grain and mixing the source back in.
#pragma once

#include "rows/stage.h"

namespace bokeh {

// The weights, in the order of their channels. A pass has only as many as it needs, from the first
// on. Each runs from 0 to 1.
enum Share {
  // The weight with which the source's signal replaces the blurred one.
  kOfSource,
  // How much of the source's grain has survived the blur.
  kOfGrain,
  // The weight of the picture that was encoded at half size, against the one encoded at full size.
  kOfHalfSize,
  // How far a blurred foreground has spread over a portrait's subject.
  kOfSpill,
};

// The number of channels for the light and all Shares up to and including `last`.
constexpr int channels_with(int light_channels, Share last) { return light_channels + last + 1; }

// A Port whose first `light_channels` channels are light, and whose other channels are Shares.
struct LightAndShares {
  Port all;
  int light_channels = 0;

  Port light() const { return all.part(0, light_channels); }
  Port shares() const { return all.part(light_channels, all.channels - light_channels); }
  Port share(Share which) const { return all.channel(light_channels + which); }
  ChannelSet only(Share which) const { return bokeh::only(light_channels + which); }
};

}  // namespace bokeh
