// Decodes a picture to the linear light that is blurred, and encodes light back to signals, which
// are the picture's non-linear samples as floats (see signals.h).
#pragma once

#include "picture/colour_ops.h"
#include "picture/signals.h"
#include "rows/store.h"

namespace bokeh {

// What a pass blurs: a frame, one field of a frame, or with transfer=none a single plane.
struct Input {
  Picture picture;
  LightParams light;
  Edge edge = Edge::mirror;

  // The lamp map, or null. A lamp is a small, clipped light source in dim surroundings, which
  // boost=lamps brightens before the blur. The map is downsampled by 2^lamp_halvings. Its channel 0
  // is the confidence, from 0 to 1, that a clipped pixel there is a lamp.
  //
  // boost=spots also brightens spots, which are small lights in bright surroundings. The map then
  // has two more channels, a and b. A pixel whose largest colour channel is m, capped at
  // LightParams::clipped, gets at least the fraction (a * m - b) / m of a lamp's gain.
  static constexpr int kMostLampHalvings = 10;
  const Store* lamps = nullptr;
  int lamp_halvings = 0;

  // The matte is grey all over a person who is fading in or out of the subject. Such grey is a
  // cross-fade, and not the partial coverage of an outline.
  bool subject_is_fading = false;

  // How many pixels a subject's colour may lie outside its outline in a map: one for the map's own
  // error, and two where chroma is subsampled.
  int colour_bleed() const { return picture.chroma.steps() > 0 ? 2 : 1; }
};

// Gives the input's linear, premultiplied light, with its highlights boosted: one or three colour
// channels, and then alpha if the picture has it.
Port decode(Graph& graph, const Input& input);

// decode_reduced() gives the same light downsampled by `step`. It is faster than decode() and
// reduce(), because no light is stored at full width. It needs can_decode_reduced(): a step that
// halves the width, and 4:2:0 or 4:2:2 without alpha. With a full-size `weight`, the result is
// weighted as by RowOps::weigh.
bool can_decode_reduced(const Picture& picture, GridStep step);
Port decode_reduced(Graph& graph, const Input& input, GridStep step, const Port& weight = {});

// Converts light to signals in the input's format.
Signals encode(Graph& graph, const Input& input, const Port& light);

// The same for light that is downsampled by `step`. It converts first and then upsamples, which is
// cheaper than the reverse, and looks the same if the light is smooth.
Signals encode_enlarged(Graph& graph, const Input& input, const Port& light, GridStep step);

}  // namespace bokeh
